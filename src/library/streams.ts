// What the library's streaming objects have in common.
import { InputError } from '../support/errors.js';

/** Gets interleaved complex values, which are valid only during the call. */
export type ChunkListener = (values: Float32Array) => void;

export function requireListener(name: string, listener: unknown): void {
  if (typeof listener !== 'function') throw new InputError(`${name} must be a function`);
}

export function checkedChunk(name: string, values: Float32Array): Float32Array {
  if (values instanceof Float32Array && values.length % 2 === 0) return values;
  throw new InputError(`${name} must be a Float32Array of real and imaginary parts in turn`);
}
