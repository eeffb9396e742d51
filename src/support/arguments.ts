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

export function requireChoice(name: string, value: unknown, choices: readonly string[]): void {
  if (!choices.some((choice) => choice === value))
    throw wrongArgument(name, `one of ${choices.join(', ')}`, value);
}

export function requireList(name: string, value: unknown, fewest: number, most: number): void {
  if (!Array.isArray(value)) throw wrongArgument(name, 'an array', value);
  if (value.length < fewest || value.length > most) {
    const wanted = fewest === most ? most : `${fewest} to ${most}`;
    throw new InputError(`${name} must have ${wanted} entries, not ${value.length}`);
  }
}

export function requireComplex(
  name: string,
  value: unknown,
  type: typeof Float32Array | typeof Float64Array = Float32Array,
): void {
  if (!(value instanceof type)) throw wrongArgument(name, `a ${type.name}`, value);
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
