// Float64 vectors, and square matrices by rows.
import { dot } from '../../dsp/vectors.js';

export { addMultiple, dot } from '../../dsp/vectors.js';

export function scaled(values: Float64Array, factor: number): Float64Array {
  return values.map((value) => factor * value);
}

export function largest(values: Float64Array): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

export function autocorrelation(values: Float64Array): Float64Array {
  return values.map((_, lag) => {
    let sum = 0;
    for (let i = lag; i < values.length; i++) sum += values[i] * values[i - lag];
    return sum;
  });
}

export function multiply(matrix: Float64Array, vector: Float64Array): Float64Array {
  return vector.map((_, row) => dot(vector, matrix.subarray(row * vector.length)));
}

export function addToDiagonal(matrix: Float64Array, value: number): void {
  const size = Math.sqrt(matrix.length);
  for (let i = 0; i < matrix.length; i += size + 1) matrix[i] += value;
}
