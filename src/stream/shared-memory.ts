import koffi from 'koffi';
import { addressOf } from '../native/memory.js';
import { LINE_BYTES } from './layout.js';

const MADV_DONTNEED = 4;
const libc = koffi.load(null);
const madvise: (start: Uint8Array, bytes: number, advice: number) => number = libc.func(
  'int madvise(void *start, size_t bytes, int advice)',
);
const memmove: (to: ArrayBufferView, from: ArrayBufferView, bytes: number) => void = libc.func(
  'void memmove(void *to, const void *from, size_t bytes)',
);
const PAGE_BYTES: number = libc.func('int getpagesize()')();

/** Zeroed shared memory that starts on a cache line. */
export function allocateShared(byteLength: number): Uint8Array {
  const whole = new Uint8Array(new SharedArrayBuffer(byteLength + LINE_BYTES));
  return alignedPart(whole, LINE_BYTES).subarray(0, byteLength);
}

/** Copies to the start of `to`. With shared memory on either side, `set` goes word by word, at a quarter of the speed. */
export function copyShared(from: ArrayBufferView, to: ArrayBufferView): void {
  if (from.byteLength > to.byteLength) {
    throw new RangeError(`${from.byteLength} bytes do not fit in ${to.byteLength}`);
  }
  if (from.byteLength > 0) memmove(to, from, from.byteLength);
}

/** Has the system supply every page now, and not at its first use. The contents stay as they are. */
export function touchShared(memory: Uint8Array): void {
  for (let at = 0; at < memory.length; at += PAGE_BYTES) Atomics.or(memory, at, 0);
}

/**
 * Gives the whole pages of `memory` back to the system, and with them their contents. Shared memory is otherwise
 * held until every thread that saw it has collected its garbage, which a quiet thread may not do for hours.
 */
export function discardShared(memory: Uint8Array): void {
  const pages = alignedPart(memory, PAGE_BYTES);
  madvise(pages, pages.length - (pages.length % PAGE_BYTES), MADV_DONTNEED);
}

function alignedPart(memory: Uint8Array, alignment: number): Uint8Array {
  const excess = Number(addressOf(memory) % BigInt(alignment));
  return memory.subarray((alignment - excess) % alignment);
}
