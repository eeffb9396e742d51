import { allocateLarge } from '../../native/large-memory.js';
import { modulo } from '../../support/integers.js';
import { blockLayout, BlockwiseTransform } from './blocks.js';
import { FactorisedTransform } from './factorisation.js';
import { FoldingTransform } from './folding.js';
import type { Frame } from './iterative.js';
import { checkLength, coefficientCount, periodOf, type GaborTransform, type Lattice } from './lattice.js';
import { fromReal, gather, rotate } from './vectors.js';

const TRANSFORMS = {
  folding: FoldingTransform,
  factorisation: FactorisedTransform,
  blocks: BlockwiseTransform,
};
export type Method = keyof typeof TRANSFORMS;

/** The real operations that each method takes, by Søndergaard's Table 1. */
export function operationCounts(
  windowLength: number,
  lattice: Lattice,
  length: number,
): Record<Method, number> {
  const { hop, channels } = lattice;
  const period = periodOf(lattice);
  const channelDfts = (samples: number): number =>
    4 * coefficientCount(lattice, samples) * Math.log2(channels);
  const factorised = (samples: number): number =>
    (8 * samples * period) / hop +
    4 * samples * (1 + channels / hop) * Math.log2(samples / period) +
    channelDfts(samples);
  const { blockSamples, segmentSamples } = blockLayout(lattice, windowLength);
  return {
    folding: (8 * length * windowLength) / hop + channelDfts(length),
    factorisation: factorised(length),
    blocks: Math.ceil(length / blockSamples) * factorised(segmentSamples),
  };
}

export function cheapestMethod(windowLength: number, lattice: Lattice, length: number): Method {
  const counts = operationCounts(windowLength, lattice, length);
  return (Object.keys(counts) as Method[]).reduce((best, next) =>
    counts[next] < counts[best] ? next : best,
  );
}

/** A plan for many signals of one length. */
export function createGaborTransform(
  window: Float64Array,
  lattice: Lattice,
  length: number,
  method: Method = cheapestMethod(window.length / 2, lattice, length),
): GaborTransform {
  checkLength(lattice, length, window);
  const transform = new TRANSFORMS[method](window, lattice, length);
  const checkSizes = (signal: Float64Array, coefficients: Float64Array): void => {
    const count = coefficientCount(lattice, length);
    if (signal.length === 2 * length && coefficients.length === 2 * count) return;
    throw new RangeError(`this transform is between ${length} samples and ${count} coefficients`);
  };
  return {
    analyse(signal, coefficients) {
      checkSizes(signal, coefficients);
      transform.analyse(signal, coefficients);
    },
    synthesise(coefficients, signal) {
      checkSizes(signal, coefficients);
      transform.synthesise(coefficients, signal);
    },
  };
}

/** The same with a new array for each result, and with the coefficients left as they are. */
export function allocatingTransform(
  window: Float64Array,
  lattice: Lattice,
  length: number,
  method?: Method,
): Frame<Float64Array> {
  const transform = createGaborTransform(window, lattice, length, method);
  return {
    analyse(signal) {
      const coefficients = allocateLarge(2 * coefficientCount(lattice, length));
      transform.analyse(signal, coefficients);
      return coefficients;
    },
    synthesise(coefficients) {
      const [copy, signal] = [allocateLarge(coefficients.length), allocateLarge(2 * length)];
      copy.set(coefficients);
      transform.synthesise(copy, signal);
      return signal;
    },
  };
}

export function dgt(
  signal: Float64Array,
  window: Float64Array,
  lattice: Lattice,
  method?: Method,
): Float64Array {
  return allocatingTransform(window, lattice, signal.length / 2, method).analyse(signal);
}

export function inverseDgt(
  coefficients: Float64Array,
  window: Float64Array,
  lattice: Lattice,
  method?: Method,
): Float64Array {
  const length = (coefficients.length / 2 / lattice.channels) * lattice.hop;
  return allocatingTransform(window, lattice, length, method).synthesise(coefficients);
}

/** Of a real signal with a real window: channels 0 to ⌊channels / 2⌋, of which the others are conjugates. */
export function realDgt(realSignal: Float64Array, window: Float64Array, lattice: Lattice): Float64Array {
  const kept = (lattice.channels >> 1) + 1;
  const coefficients = dgt(fromReal(realSignal), window, lattice);
  const count = (realSignal.length / lattice.hop) * kept;
  return gather(coefficients, count, (i) => Math.floor(i / kept) * lattice.channels + (i % kept));
}

/** The coefficients with each phase counted from the centre of its frame, and not from sample 0. */
export function lockPhase(coefficients: Float64Array, { hop, channels }: Lattice): Float64Array {
  const centreOf = (index: number): number => modulo(Math.floor(index / channels) * hop, channels);
  return rotate(coefficients.slice(), (i) => (((i % channels) * centreOf(i)) % channels) / channels);
}
