// Checks of what a JavaScript caller passes to the library, where no compiler has checked the types.
import { InputError } from './errors.js';
import { quote } from './names.js';

/** The error for an argument of the wrong kind. `wanted` follows "must be". */
export function wrongArgument(name: string, wanted: string, value: unknown): InputError {
  return new InputError(`${name} must be ${wanted}, not ${describeArgument(value)}`);
}

export function requireFunction(name: string, value: unknown): void {
  if (typeof value !== 'function') throw wrongArgument(name, 'a function', value);
}

export function requireBytes(name: string, value: unknown): void {
  if (!(value instanceof Uint8Array)) throw wrongArgument(name, 'a Uint8Array or a Buffer', value);
}

export function requireComplex(name: string, value: unknown): void {
  if (!(value instanceof Float32Array)) throw wrongArgument(name, 'a Float32Array', value);
  if (value.length % 2 !== 0) {
    throw new InputError(`${name} must hold real and imaginary parts in pairs, not ${value.length} values`);
  }
}

function describeArgument(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  const kind: string = value.constructor?.name || 'Object';
  return `${/^[AEIO]/.test(kind) ? 'an' : 'a'} ${kind}`;
}
