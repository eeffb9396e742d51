// The memory of a ring, which native code can share as it is: docs/runtime.md has the same table.
// Offsets are in bytes and values are little-endian. Each part starts on a cache line.

export const LINE_BYTES = 64;
export const LAYOUT_VERSION = 1;

/** Line 0, written once. All are uint32. */
export const Shape = { version: 0, kind: 4, capacityBytes: 8, maxPayloadBytes: 12, readers: 16 } as const;

/** Line 1, atomic. Positions count bytes since the start. As multiples of 64, they are exact up to 2⁵⁹. */
export const WriterField = {
  /** int64: the end of the last record. Storing it publishes that record. */
  position: 64,
  /** int64: the start of the last record, where a lapped reader resumes. */
  newestRecord: 72,
  /** int64: the end of the last record that ends a burst. */
  lastBurstEnd: 80,
  /** int64 */
  items: 88,
  /** int64: records with a gap tag. */
  gaps: 96,
  /** int32: 1 once no more will be written, and then `DISCARDED`. */
  ended: 104,
  /** int32: 1 while the writer wants to be told of free space. */
  waiting: 108,
} as const;

/** The records' memory has been given back. */
export const DISCARDED = 2;

/** One line for each reader, atomic. */
export const ReaderField = {
  /** int64: the start of the oldest record still needed. */
  position: 0,
  /** int64: items consumed. */
  items: 8,
  /** int64: items that a lossy reader missed. */
  dropped: 16,
  /** int64: gaps met, the writer's and its own. */
  gaps: 24,
  /** int32: a `ReaderMode`. */
  mode: 32,
} as const;

export const ReaderMode = { blocking: 0, lossy: 1, closed: 2 } as const;

/** The line before each payload. */
export const RecordField = {
  /** uint32 */
  payloadBytes: 0,
  /** uint32: a sum of `TagFlag`. */
  flags: 4,
  /** int64: the number of items in all earlier records. */
  firstItem: 8,
  /** int64 */
  gapItems: 16,
  /** int64 */
  timeNs: 24,
  /** float64 */
  frequencyHz: 32,
} as const;

export const TagFlag = { time: 1, retune: 2, burstStart: 4, burstEnd: 8, gap: 16 } as const;

export function readerLine(slot: number): number {
  return (2 + slot) * LINE_BYTES;
}

/** The room that a record takes: its header, and its payload rounded up to whole lines. */
export function recordBytes(payloadBytes: number): number {
  return LINE_BYTES * (1 + Math.ceil(payloadBytes / LINE_BYTES));
}
