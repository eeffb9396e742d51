import { InputError, requireInteger } from '../../support/errors.js';
import { greatestCommonDivisor } from '../../support/integers.js';

export const MAX_LENGTH = 1 << 24;
/** A gibibyte of float64. */
export const MAX_COEFFICIENTS = 1 << 26;

/** Frame n is centred on sample n · hop, and channel m lies at m / channels turns per sample. */
export interface Lattice {
  readonly hop: number;
  readonly channels: number;
}

/**
 * The transform of signals of one length, with one window. Indices are circular and nothing is scaled:
 *
 *     c[m + n · channels] = Σ f[l] · conj g[l − n · hop] · e^(−j2π m l / channels)
 *
 * Synthesis is the adjoint, so the transform with a dual window inverts it. Values are interleaved complex.
 */
export interface GaborTransform {
  analyse(signal: Float64Array, coefficients: Float64Array): void;
  /** It uses the coefficients up. */
  synthesise(coefficients: Float64Array, signal: Float64Array): void;
}

/** The number of samples after which frames and carriers both repeat. */
export function periodOf({ hop, channels }: Lattice): number {
  requireInteger('the hop', hop, 1, MAX_LENGTH);
  requireInteger('the number of channels', channels, 1, MAX_LENGTH);
  return (hop * channels) / greatestCommonDivisor(hop, channels);
}

/** The least length that the lattice fits and that holds so many samples. */
export function fittingLength(lattice: Lattice, samples: number): number {
  const period = periodOf(lattice);
  return period * Math.ceil(samples / period);
}

export function coefficientCount({ hop, channels }: Lattice, length: number): number {
  return (length / hop) * channels;
}

export function checkLength(lattice: Lattice, length: number, window: Float64Array): void {
  const period = periodOf(lattice);
  requireInteger('the length of a Gabor transform', length, 1, MAX_LENGTH);
  if (length % period !== 0) {
    throw new InputError(`the length ${length} is no multiple of ${period}, as the hop and channels require`);
  }
  requireInteger('the length of the window', window.length / 2, 1, length);
  requireInteger('the number of coefficients', coefficientCount(lattice, length), 1, MAX_COEFFICIENTS);
}
