import type { DoorbellHandle } from './doorbell.js';
import {
  DISCARDED,
  LAYOUT_VERSION,
  ReaderField,
  ReaderMode,
  RecordField,
  Shape,
  WriterField,
} from './layout.js';
import { readerLine, recordBytes } from './layout.js';
import { ELEMENT_BYTES, PORT_KINDS, type PortKind } from './ports.js';
import { allocateShared, copyShared, discardShared } from './shared-memory.js';

/** All that another thread needs to use a ring. It can be sent in a message. */
export interface RingHandle<Kind extends PortKind = PortKind> {
  readonly kind: Kind;
  readonly memory: Uint8Array;
  readonly writerDoorbell?: DoorbellHandle;
  readonly readerDoorbells: readonly DoorbellHandle[];
}

/** One reader's place at a ring. */
export interface ReaderHandle<Kind extends PortKind = PortKind> {
  readonly ring: RingHandle<Kind>;
  readonly slot: number;
}

export interface RingOptions<Kind extends PortKind> {
  readonly kind: Kind;
  /** The most samples, bytes or bins in one record. */
  readonly maxElements: number;
  /** How many records of that size fit, 3 at least. Smaller records take less room. */
  readonly records: number;
  readonly writerDoorbell?: DoorbellHandle;
  /** A lossy reader never holds the writer back, and misses what it is too slow for. */
  readonly readers: readonly { readonly lossy?: boolean; readonly doorbell?: DoorbellHandle }[];
}

/**
 * A ring holds records, each a header with tags and then a payload. A record that starts near the end runs on
 * into an overhang and is not split, so every payload is one contiguous, aligned view.
 */
export function createRing<Kind extends PortKind>(options: RingOptions<Kind>): RingHandle<Kind> {
  const { kind, records, readers, writerDoorbell } = options;
  if (!(records >= 3)) throw new RangeError(`a ring needs room for 3 records, not ${records}`);
  const maxPayloadBytes = options.maxElements * ELEMENT_BYTES[kind];
  const overhangBytes = recordBytes(maxPayloadBytes);
  const capacityBytes = records * overhangBytes;
  const memory = allocateShared(readerLine(readers.length) + capacityBytes + overhangBytes);

  const fields = new DataView(memory.buffer, memory.byteOffset);
  fields.setUint32(Shape.version, LAYOUT_VERSION, true);
  fields.setUint32(Shape.kind, PORT_KINDS.indexOf(kind), true);
  fields.setUint32(Shape.capacityBytes, capacityBytes, true);
  fields.setUint32(Shape.maxPayloadBytes, maxPayloadBytes, true);
  fields.setUint32(Shape.readers, readers.length, true);
  readers.forEach(({ lossy }, slot) => {
    fields.setInt32(readerLine(slot) + ReaderField.mode, ReaderMode[lossy ? 'lossy' : 'blocking'], true);
  });
  const readerDoorbells = [...new Set(readers.flatMap(({ doorbell }) => (doorbell ? [doorbell] : [])))];
  return { kind, memory, writerDoorbell, readerDoorbells };
}

/** Frees the records of a ring that no thread uses any more. Its counters can still be read. */
export function discardRing(ring: RingHandle): void {
  const memory = new RingMemory(ring);
  memory.storeWord(WriterField.ended, DISCARDED);
  discardShared(ring.memory.subarray(memory.offsetOf(0)));
}

export interface ReaderStatistics {
  readonly items: number;
  readonly dropped: number;
  readonly gaps: number;
  /** The share of the ring, 0 to 1, that this reader has yet to read. */
  readonly fill: number;
}

/** A ring's fields. Any thread may look at them at any time. */
export class RingMemory {
  readonly bytes: Uint8Array;
  readonly fields: DataView;
  readonly capacityBytes: number;
  readonly maxPayloadBytes: number;
  readonly maxRecordBytes: number;
  readonly readers: number;
  private readonly words: Int32Array;
  private readonly counts: BigInt64Array;

  constructor({ memory }: RingHandle) {
    this.bytes = memory;
    this.fields = new DataView(memory.buffer, memory.byteOffset, memory.byteLength);
    this.capacityBytes = this.fields.getUint32(Shape.capacityBytes, true);
    this.maxPayloadBytes = this.fields.getUint32(Shape.maxPayloadBytes, true);
    this.maxRecordBytes = recordBytes(this.maxPayloadBytes);
    this.readers = this.fields.getUint32(Shape.readers, true);
    this.words = new Int32Array(memory.buffer, memory.byteOffset, readerLine(this.readers) / 4);
    this.counts = new BigInt64Array(memory.buffer, memory.byteOffset, readerLine(this.readers) / 8);
  }

  /** Where the record at a position starts in `bytes`. */
  offsetOf(position: number): number {
    return readerLine(this.readers) + (position % this.capacityBytes);
  }

  loadWord(field: number): number {
    return Atomics.load(this.words, field / 4);
  }

  storeWord(field: number, value: number): void {
    Atomics.store(this.words, field / 4, value);
  }

  loadCount(field: number): number {
    return Number(Atomics.load(this.counts, field / 8));
  }

  storeCount(field: number, value: number): void {
    Atomics.store(this.counts, field / 8, BigInt(value));
  }

  addCount(field: number, amount: number): void {
    Atomics.add(this.counts, field / 8, BigInt(amount));
  }

  /**
   * For a reader that the writer does not wait for. It copies first and checks afterwards that the writer stayed
   * clear. If not, it tries the newest record. Gives the position of the one that it copied.
   */
  copyIntactRecord(wanted: number, copy: Uint8Array): number {
    for (let position = wanted; ; position = this.loadCount(WriterField.newestRecord)) {
      const offset = this.offsetOf(position);
      const claimedBytes = this.fields.getUint32(offset + RecordField.payloadBytes, true);
      const end = offset + recordBytes(Math.min(claimedBytes, this.maxPayloadBytes));
      copyShared(this.bytes.subarray(offset, end), copy);
      // Adding nothing is the fence that keeps the copy before the check.
      const writerPosition = Number(Atomics.add(this.counts, WriterField.position / 8, 0n));
      if (writerPosition + this.maxRecordBytes <= position + this.capacityBytes) return position;
    }
  }

  modeOf(slot: number): number {
    return this.loadWord(readerLine(slot) + ReaderField.mode);
  }

  writerStatistics(): { items: number; gaps: number } {
    return { items: this.loadCount(WriterField.items), gaps: this.loadCount(WriterField.gaps) };
  }

  readerStatistics(slot: number): ReaderStatistics {
    const line = readerLine(slot);
    const position = this.loadCount(line + ReaderField.position);
    return {
      items: this.loadCount(line + ReaderField.items),
      dropped: this.loadCount(line + ReaderField.dropped),
      gaps: this.loadCount(line + ReaderField.gaps),
      fill: Math.min(1, (this.loadCount(WriterField.position) - position) / this.capacityBytes),
    };
  }
}
