import { ringDoorbell } from './doorbell.js';
import { LINE_BYTES, ReaderField, ReaderMode, RecordField, WriterField } from './layout.js';
import { readerLine, recordBytes } from './layout.js';
import { ELEMENT_BYTES, itemsIn, payloadView, type Payload, type PortKind } from './ports.js';
import { writeTags } from './record-tags.js';
import { RingMemory, type RingHandle } from './ring.js';
import { copyShared } from './shared-memory.js';
import { NO_TAGS, type Tags } from './tags.js';

/** The one writer of a ring. It never waits: with no room, its doorbell rings when there may be some. */
export class RingWriter<Kind extends PortKind = PortKind> {
  /** Goes up with every record, which is how a scheduler sees progress. */
  moves = 0;
  private readonly memory: RingMemory;
  private position: number;
  private items: number;
  /** The position up to which the ring was free when the readers were last looked at. */
  private limit = 0;

  constructor(private readonly ring: RingHandle<Kind>) {
    this.memory = new RingMemory(ring);
    this.position = this.memory.loadCount(WriterField.position);
    this.items = this.memory.loadCount(WriterField.items);
  }

  /** Whether a record of the largest size fits now. */
  get hasRoom(): boolean {
    const end = this.position + this.memory.maxRecordBytes;
    if (end <= this.limit || end <= this.refreshLimit()) return true;
    this.memory.storeWord(WriterField.waiting, 1);
    // A reader may have moved on just before it could see the flag.
    return end <= this.refreshLimit();
  }

  /** The share of the ring, 0 to 1, that the slowest blocking reader has yet to read. */
  get fill(): number {
    return 1 - (this.refreshLimit() - this.position) / this.memory.capacityBytes;
  }

  /** Whether every reader has left, so that writing has no point. */
  get abandoned(): boolean {
    for (let slot = 0; slot < this.memory.readers; slot++) {
      if (this.memory.modeOf(slot) !== ReaderMode.closed) return false;
    }
    return true;
  }

  /** Lends the room for the next payload, always of the largest size, or nothing while the ring is full. */
  reserve(): Payload<Kind> | undefined {
    if (!this.hasRoom) return undefined;
    const { bytes, maxPayloadBytes } = this.memory;
    const start = bytes.byteOffset + this.memory.offsetOf(this.position) + LINE_BYTES;
    return payloadView(this.ring.kind, bytes.buffer, start, maxPayloadBytes);
  }

  /** Publishes the first `count` samples, bytes or bins of the reserved room, with their tags. */
  commit(count: number, tags: Tags = NO_TAGS): void {
    const { memory, position } = this;
    const payloadBytes = this.checkedBytes(count);
    if (position + memory.maxRecordBytes > this.limit) throw new Error('no room was reserved');
    const offset = memory.offsetOf(position);
    memory.fields.setUint32(offset + RecordField.payloadBytes, payloadBytes, true);
    memory.fields.setBigInt64(offset + RecordField.firstItem, BigInt(this.items), true);
    writeTags(memory.fields, offset, tags);

    this.moves++;
    this.position += recordBytes(payloadBytes);
    this.items += itemsIn(this.ring.kind, payloadBytes);
    memory.storeCount(WriterField.items, this.items);
    memory.storeCount(WriterField.position, this.position);
    memory.storeCount(WriterField.newestRecord, position);
    if (tags.burstEnd) memory.storeCount(WriterField.lastBurstEnd, this.position);
    if (tags.gapItems !== undefined) memory.addCount(WriterField.gaps, 1);
    this.ring.readerDoorbells.forEach(ringDoorbell);
  }

  /** Copies a payload in. False, with nothing written, while the ring is full. */
  write(payload: Payload<Kind>, tags: Tags = NO_TAGS): boolean {
    const { kind } = this.ring;
    const wanted = kind === 'packets' ? Uint8Array : Float32Array;
    if (!(payload instanceof wanted)) throw new TypeError(`a record of ${kind} must be a ${wanted.name}`);
    const count = payload.byteLength / ELEMENT_BYTES[kind];
    this.checkedBytes(count);
    const room = this.reserve();
    if (!room) return false;
    copyShared(payload, room);
    this.commit(count, tags);
    return true;
  }

  /** Ends the stream. Readers still get all that was written. */
  end(): void {
    this.memory.storeWord(WriterField.ended, 1);
    this.ring.readerDoorbells.forEach(ringDoorbell);
  }

  private checkedBytes(count: number): number {
    const { kind } = this.ring;
    // A chunk of no samples can still carry tags.
    const least = kind === 'samples' ? 0 : 1;
    const most = this.memory.maxPayloadBytes / ELEMENT_BYTES[kind];
    if (!Number.isInteger(count) || count < least || count > most) {
      throw new RangeError(`a record of ${kind} has a length from ${least} to ${most}, not ${count}`);
    }
    return count * ELEMENT_BYTES[kind];
  }

  private refreshLimit(): number {
    const { memory } = this;
    let oldest = this.position;
    for (let slot = 0; slot < memory.readers; slot++) {
      if (memory.modeOf(slot) !== ReaderMode.blocking) continue;
      oldest = Math.min(oldest, memory.loadCount(readerLine(slot) + ReaderField.position));
    }
    return (this.limit = oldest + memory.capacityBytes);
  }
}
