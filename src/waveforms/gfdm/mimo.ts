import { BandMatrix } from '../../dsp/band-matrix.js';
import { allocateComplex, complexCount } from '../../dsp/complex.js';
import { InputError } from '../../support/errors.js';
import { copyValue } from './grid.js';

export const SEPARATION_METHODS = ['mmse', 'zero-forcing'] as const;
export type SeparationMethod = (typeof SEPARATION_METHODS)[number];

export interface MimoChannel {
  /** For each receiving antenna and each stream, the complex gain at every bin. */
  readonly gains: readonly (readonly Float32Array[])[];
  /** In each bin of each antenna. */
  readonly noisePower: number;
}

/** One stream, as if it had come alone through a channel with these gains and this noise. */
export interface SeparatedStream {
  readonly bins: Float32Array;
  readonly gains: Float32Array;
  readonly noisePowers: Float32Array;
}

/** Keeps zero forcing finite where the antennas cannot tell the streams apart. */
const LEAST_REGULARISATION = 1e-12;

/**
 * The MIMO receiver of Farhang-Boroujeny and Moradi: one small system for each bin. `antennas` holds what the analyser
 * made of each antenna's blocks, and each result goes to an equaliser of its own.
 */
export function separateStreams(
  antennas: readonly Float32Array[],
  channel: MimoChannel,
  method: SeparationMethod,
): SeparatedStream[] {
  const { gains, noisePower } = channel;
  requireShapesMatch(antennas, gains);
  const [count, binCount] = [gains[0].length, complexCount(gains[0][0])];
  if (method === 'zero-forcing' && count > antennas.length) {
    throw new InputError(`zero forcing cannot separate ${count} streams with ${antennas.length} antennas`);
  }
  const streams = gains[0].map(() => ({
    bins: allocateComplex(complexCount(antennas[0])),
    gains: allocateComplex(binCount),
    noisePowers: new Float32Array(binCount),
  }));
  const regularisation = Math.max(LEAST_REGULARISATION, method === 'mmse' ? noisePower : 0);
  const system = new BandMatrix(count, count - 1);
  const values = new Float64Array(2 * count);
  for (let bin = 0; bin < binCount; bin++) {
    system.reset(regularisation);
    for (let column = 0; column < count; column++) {
      matchToChannel(gains, bin, (antenna) => gains[antenna][column], bin, values);
      for (let row = column; row < count; row++)
        system.add(row, column, values[2 * row], values[2 * row + 1]);
    }
    system.factor();
    system.inverseDiagonal(values);
    streams.forEach((stream, i) => {
      const bias = (stream.gains[2 * bin] = 1 - regularisation * values[i]);
      stream.noisePowers[bin] = noisePower * values[i] * bias;
    });
    for (let at = bin; at < complexCount(antennas[0]); at += binCount) {
      matchToChannel(gains, bin, (antenna) => antennas[antenna], at, values);
      system.solve(values);
      streams.forEach((stream, i) => copyValue(values, i, stream.bins, at));
    }
  }
  return streams;
}

/** Multiplies the antennas' values at `index` by the conjugate transpose of the channel at `bin`. */
function matchToChannel(
  gains: MimoChannel['gains'],
  bin: number,
  valuesOf: (antenna: number) => Float32Array,
  index: number,
  output: Float64Array,
): void {
  output.fill(0);
  gains.forEach((streams, antenna) => {
    const [real, imaginary] = [valuesOf(antenna)[2 * index], valuesOf(antenna)[2 * index + 1]];
    streams.forEach((gain, stream) => {
      output[2 * stream] += gain[2 * bin] * real + gain[2 * bin + 1] * imaginary;
      output[2 * stream + 1] += gain[2 * bin] * imaginary - gain[2 * bin + 1] * real;
    });
  });
}

function requireShapesMatch(antennas: readonly Float32Array[], gains: MimoChannel['gains']): void {
  const floats = gains.at(0)?.at(0)?.length ?? 0;
  const isRow = (row: readonly Float32Array[]): boolean =>
    row.length === gains[0].length && row.every(({ length }) => length === floats);
  if (floats === 0 || gains.length !== antennas.length || !gains.every(isRow)) {
    throw new InputError('there must be one channel from every stream to every antenna');
  }
  if (antennas.some(({ length }) => length !== antennas[0].length || length % floats !== 0)) {
    throw new InputError('every antenna needs the same whole number of blocks');
  }
}
