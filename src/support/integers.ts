/** The remainder from 0 up to `period`, for negative values too. */
export function modulo(value: number, period: number): number {
  return ((value % period) + period) % period;
}

export function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

/** 1 if an odd number of bits is set, and otherwise 0. */
export function bitParity(bits: number): number {
  return bits === 0 ? 0 : 1 ^ bitParity(bits & (bits - 1));
}
