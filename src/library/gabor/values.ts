import { requireComplex, wrongArgument } from '../../support/arguments.js';
import { InputError } from '../../support/errors.js';

/** The number of complex values in an argument, which must be `expected` if that is given. */
export function countOf(name: string, values: Float64Array, expected?: number): number {
  requireComplex(name, values, Float64Array);
  const count = values.length / 2;
  if (count === (expected ?? count)) return count;
  throw new InputError(`${name} must hold ${expected} complex values, not ${count}`);
}

export function requireReal(name: string, values: Float64Array): void {
  if (!(values instanceof Float64Array)) throw wrongArgument(name, 'a Float64Array', values);
}

/** One NaN in a window would spoil every result, and keep an iteration from ending. */
export function requireFinite(name: string, values: Float64Array): void {
  if (!values.every(Number.isFinite)) throw new InputError(`${name} must hold only finite values`);
}

export function requireWindow(name: string, window: Float64Array): void {
  if (countOf(name, window) === 0) throw new InputError(`${name} is empty`);
  requireFinite(name, window);
}
