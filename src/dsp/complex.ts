import { allocateAligned } from '../native/memory.js';

export interface Complex {
  real: number;
  imaginary: number;
}

/** A zeroed, aligned array of `count` interleaved complex values. */
export function allocateComplex(count: number): Float32Array {
  return allocateAligned(Float32Array, 2 * count);
}

/** A view of `count` complex values, from number `start` on. */
export function complexView(values: Float32Array, start: number, count: number): Float32Array {
  return values.subarray(2 * start, 2 * (start + count));
}

/** The number of complex values in an interleaved array. */
export function complexCount(values: Float32Array): number {
  return values.length >>> 1;
}

/** `count` values of e^(j2π·turnsAt(n)), times `magnitude`, in float64. */
export function phasors64(
  count: number,
  turnsAt: (n: number) => number,
  magnitude: number = 1,
): Float64Array {
  const values = new Float64Array(2 * count);
  for (let n = 0; n < count; n++) {
    const angle = 2 * Math.PI * turnsAt(n);
    values[2 * n] = magnitude * Math.cos(angle);
    values[2 * n + 1] = magnitude * Math.sin(angle);
  }
  return values;
}

/** `count` values of e^(j2π·turnsAt(n)). */
export function phasors(count: number, turnsAt: (n: number) => number): Float32Array {
  return Float32Array.from(phasors64(count, turnsAt));
}
