import { InputError } from '../../support/errors.js';
import { coefficientCount } from '../../transforms/gabor/lattice.js';
import * as transforms from '../../transforms/gabor/transform.js';
import { checkLattice, checkRectangular, skewRouteOf, type Lattice } from './lattice.js';
import { countOf, requireReal, requireWindow } from './values.js';

/**
 * The transform of signals of one length, with one window. Indices are circular and nothing is scaled:
 *
 *     c[m + n · channels] = Σ f[l] · conj g[l − n · hop] · e^(−j2π m l / channels)
 */
export interface GaborTransform {
  analyse(signal: Float64Array): Float64Array;
  /** The adjoint, so that the transform with a dual window inverts `analyse`. */
  synthesise(coefficients: Float64Array): Float64Array;
}

/** The dual of a real window is real but for rounding. */
const NEGLIGIBLE_PART = 1e-10;

/** A plan for many signals of one length. */
export function createGaborTransform(window: Float64Array, lattice: Lattice, length: number): GaborTransform {
  requireWindow('window', window);
  const checked = checkLattice(lattice);
  const plan = planOf(window.slice(), checked, length);
  return {
    analyse(signal) {
      countOf('signal', signal, length);
      return plan.analyse(signal);
    },
    synthesise(coefficients) {
      countOf('coefficients', coefficients, coefficientCount(checked, length));
      return plan.synthesise(coefficients);
    },
  };
}

export function dgt(signal: Float64Array, window: Float64Array, lattice: Lattice): Float64Array {
  return createGaborTransform(window, lattice, countOf('signal', signal)).analyse(signal);
}

export function inverseDgt(coefficients: Float64Array, window: Float64Array, lattice: Lattice): Float64Array {
  const checked = checkLattice(lattice);
  const length = framesOf(coefficients, checked) * checked.hop;
  return createGaborTransform(window, checked, length).synthesise(coefficients);
}

/** Of real samples with a real window: channels 0 to ⌊channels / 2⌋, of which the others are conjugates. */
export function realDgt(realSignal: Float64Array, window: Float64Array, lattice: Lattice): Float64Array {
  requireReal('realSignal', realSignal);
  requireWindow('window', window);
  if (window.some((part, i) => i % 2 === 1 && Math.abs(part) > NEGLIGIBLE_PART))
    throw new InputError('realDgt needs a window with no imaginary parts');
  return transforms.realDgt(realSignal, window, checkRectangular(lattice, 'realDgt'));
}

/** The coefficients with each phase counted from the centre of its frame, and not from sample 0. */
export function lockPhase(coefficients: Float64Array, lattice: Lattice): Float64Array {
  const checked = checkRectangular(lattice, 'lockPhase');
  framesOf(coefficients, checked);
  return transforms.lockPhase(coefficients, checked);
}

function planOf(window: Float64Array, lattice: Lattice, length: number): GaborTransform {
  const route = skewRouteOf(lattice, length, window);
  if (!route) return transforms.allocatingTransform(window, lattice, length);
  return {
    analyse: (signal) => route.analyse(signal, window),
    synthesise: (coefficients) => route.synthesise(coefficients, window),
  };
}

function framesOf(coefficients: Float64Array, { channels }: Lattice): number {
  const count = countOf('coefficients', coefficients);
  if (count % channels === 0) return count / channels;
  throw new InputError(`${count} coefficients are no whole number of frames of ${channels} channels`);
}
