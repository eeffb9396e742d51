// What goes over a ZeroMQ link: a frame of samples, and between Waveloom hosts a header before it (docs/hosts.md).
import { complexCount } from '../dsp/complex.js';
import { dequantise, quantise } from '../dsp/kernels/conversion.js';
import { readTags, writeTags } from '../stream/record-tags.js';
import { copyShared } from '../stream/shared-memory.js';
import type { Tags } from '../stream/tags.js';

export const LINK_FORMATS = ['cf32', 'cs16'] as const;
export type LinkFormat = (typeof LINK_FORMATS)[number];
export const SAMPLE_BYTES: Record<LinkFormat, number> = { cf32: 8, cs16: 4 };

export interface Header {
  readonly format: LinkFormat;
  /** Differs from one run of a sender to the next. */
  readonly streamId: bigint;
  /** The sequence number: how many samples the stream carried before these. */
  readonly firstSample: number;
  readonly sampleRateHz: number;
  /** `frequencyHz` is in every header, so that a retune outlives the loss of its message. */
  readonly tags: Tags & { readonly frequencyHz: number };
  /** No samples follow. */
  readonly isEnd: boolean;
}

const MAGIC = 'WVLM';
const VERSION = 1;
const HEADER_BYTES = 64;
/** Little-endian. From `record` on, the tags lie as they do in the header of a ring's record. */
const Field = { version: 4, format: 6, isEnd: 7, streamId: 8, sampleRateHz: 16, record: 24, firstSample: 32 };

/** How a GNU Radio sink starts each message when it passes tags. */
const GNU_RADIO_TAGS = Buffer.of(0xf0, 0x5f, 0x01);

export function encodeHeader(header: Header): Buffer {
  const bytes = Buffer.alloc(HEADER_BYTES);
  bytes.write(MAGIC);
  bytes.writeUInt16LE(VERSION, Field.version);
  bytes[Field.format] = LINK_FORMATS.indexOf(header.format);
  bytes[Field.isEnd] = Number(header.isEnd);
  bytes.writeBigUInt64LE(header.streamId, Field.streamId);
  bytes.writeDoubleLE(header.sampleRateHz, Field.sampleRateHz);
  bytes.writeBigUInt64LE(BigInt(header.firstSample), Field.firstSample);
  writeTags(new DataView(bytes.buffer, bytes.byteOffset), Field.record, header.tags);
  return bytes;
}

/** Undefined for a frame that is no header, such as the key that GNU Radio may send first. */
export function decodeHeader(bytes: Buffer): Header | undefined {
  if (bytes.length < HEADER_BYTES || bytes.toString('latin1', 0, MAGIC.length) !== MAGIC) return undefined;
  const version = bytes.readUInt16LE(Field.version);
  if (version > VERSION) {
    throw new Error(`the sender's version ${version} is newer than this Waveloom reads; upgrade Waveloom`);
  }
  const format = LINK_FORMATS[bytes[Field.format]];
  const firstSample = Number(bytes.readBigUInt64LE(Field.firstSample));
  const tags = readTags(new DataView(bytes.buffer, bytes.byteOffset), Field.record);
  const { frequencyHz = NaN, gapItems = 0 } = tags;
  if (version === 0 || !format || ![firstSample, gapItems].every(isCount) || !Number.isFinite(frequencyHz)) {
    throw new Error('a message has a damaged header');
  }
  return {
    format,
    streamId: bytes.readBigUInt64LE(Field.streamId),
    firstSample,
    sampleRateHz: bytes.readDoubleLE(Field.sampleRateHz),
    tags: { ...tags, frequencyHz },
    isEnd: bytes[Field.isEnd] !== 0,
  };
}

/** Always in new memory, since ZeroMQ sends it later and makes no copy. */
export function encodeSamples(samples: Float32Array, format: LinkFormat): { frame: Buffer; clipped: number } {
  const frame = Buffer.allocUnsafeSlow(complexCount(samples) * SAMPLE_BYTES[format]);
  if (format === 'cs16') return { frame, clipped: quantise(samples, new Int16Array(frame.buffer)) };
  new Float32Array(frame.buffer).set(samples);
  return { frame, clipped: 0 };
}

export function samplesIn(frame: Buffer, format: LinkFormat): number {
  if (frame.length % SAMPLE_BYTES[format] === 0) return frame.length / SAMPLE_BYTES[format];
  const hasTags = frame.subarray(0, GNU_RADIO_TAGS.length).equals(GNU_RADIO_TAGS);
  const advice = hasTags ? 'turn "Pass Tags" off in GNU Radio' : "check the sender's type of sample";
  throw new Error(`a message of ${frame.length} bytes is not a whole number of ${format} samples; ${advice}`);
}

/** Fills `output` from sample `start` of the frame on. */
export function decodeSamples(frame: Buffer, format: LinkFormat, start: number, output: Float32Array): void {
  const size = SAMPLE_BYTES[format];
  const stored = frame.subarray(start * size, (start + complexCount(output)) * size);
  if (format === 'cf32') return copyShared(stored, output);
  // A small message lies wherever the one before it ended.
  const { buffer, byteOffset } = stored.byteOffset % 2 === 0 ? stored : Uint8Array.from(stored);
  dequantise(new Int16Array(buffer, byteOffset, output.length), output);
}

function isCount(value: number): boolean {
  return Number.isSafeInteger(value) && value >= 0;
}
