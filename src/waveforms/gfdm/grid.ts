// A grid is K rows of M complex values in float64, in the order of a block's bins: [k, m] is number k·M + m.
import { phasors64 } from '../../dsp/complex.js';
import { createFft64, type FftDirection } from '../../dsp/fft/index.js';
import type { Lattice } from './lattice.js';

export type GridTransform = (grid: Float64Array) => void;

export function allocateGrid({ size }: Lattice): Float64Array {
  return new Float64Array(2 * size);
}

/** An unnormalised DFT of every column, in place. */
export function transformAlongK({ K, M }: Lattice, direction: FftDirection): GridTransform {
  return stridedTransform(direction, { size: K, stride: M }, { count: M, stride: 1 });
}

/** The same of every row. */
export function transformAlongM({ K, M }: Lattice, direction: FftDirection): GridTransform {
  return stridedTransform(direction, { size: M, stride: 1 }, { count: K, stride: M });
}

function stridedTransform(
  direction: FftDirection,
  { size, stride }: { size: number; stride: number },
  lines: { count: number; stride: number },
): GridTransform {
  const fft = createFft64(size, direction);
  const values = new Float64Array(2 * size);
  return (grid) => {
    for (let line = 0; line < lines.count; line++) {
      const first = line * lines.stride;
      for (let i = 0; i < size; i++) copyValue(grid, first + i * stride, values, i);
      fft.run(values, values);
      for (let i = 0; i < size; i++) copyValue(values, i, grid, first + i * stride);
    }
  };
}

type Values = Float32Array | Float64Array;

export function copyValue(from: Values, source: number, to: Values, target: number): void {
  to[2 * target] = from[2 * source];
  to[2 * target + 1] = from[2 * source + 1];
}

export function powerAt(values: Values, index: number): number {
  return values[2 * index] ** 2 + values[2 * index + 1] ** 2;
}

/** Multiplies one complex value in place. */
export function multiplyAt(values: Values, index: number, real: number, imaginary: number): void {
  const before = values[2 * index];
  values[2 * index] = before * real - values[2 * index + 1] * imaginary;
  values[2 * index + 1] = before * imaginary + values[2 * index + 1] * real;
}

export function multiplyGrid(grid: Float64Array, weights: Values): void {
  for (let i = 0; 2 * i < grid.length; i++) multiplyAt(grid, i, weights[2 * i], weights[2 * i + 1]);
}

/** e^(±j2πkm/KM), which join the transforms along k and m into one of the whole block. */
export function twiddleGrid(
  { M, size }: Lattice,
  direction: FftDirection,
  magnitude: number = 1,
): Float64Array {
  const sign = direction === 'forward' ? -1 : 1;
  return phasors64(size, (i) => (sign * Math.floor(i / M) * (i % M)) / size, magnitude);
}

/** Writes a grid in the order of a block's samples: [k, m] becomes number k + m·K. */
export function writeInTimeOrder<Output extends Values>(
  { K, M }: Lattice,
  grid: Float64Array,
  output: Output,
): Output {
  for (let k = 0; k < K; k++) for (let m = 0; m < M; m++) copyValue(grid, k * M + m, output, k + m * K);
  return output;
}
