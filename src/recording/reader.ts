import { complexCount } from '../dsp/complex.js';
import { requireComplex } from '../support/arguments.js';
import { InputError, requireInteger } from '../support/errors.js';
import type { ByteSource } from './byte-source.js';
import type { Annotation, Capture, Fields, OpenedContainer } from './container.js';
import { decodeValues } from './decoder.js';
import { bytesOf, CONVERSION_SAMPLES, factsOf, frameBytesOf } from './formats.js';
import type { FormatFacts, SampleFormat } from './formats.js';

const CONVERSION_VALUES = 2 * CONVERSION_SAMPLES;

/** A container with all that it left open settled. */
interface Resolved extends Required<OpenedContainer> {
  readonly frequencyHz: number | undefined;
  readonly channel: number;
}

/** Streams a recording as complex float32, with full scale at ±1. Made by `openRecording`. */
export class RecordingReader {
  /** The name for messages. */
  readonly name: string;
  readonly format: SampleFormat;
  readonly sampleRateHz: number;
  /** The centre frequency at the start. */
  readonly frequencyHz: number | undefined;
  /** Of each channel. Unknown for a stream. */
  readonly sampleCount: number | undefined;
  readonly channelCount: number;
  /** The one that `read` gives. */
  readonly channel: number;
  /** In order, and at least one. */
  readonly captures: readonly Capture[];
  readonly annotations: readonly Annotation[];
  readonly fields: Fields;
  private readonly source: ByteSource;
  private readonly facts: FormatFacts;
  private readonly frameBytes: number;
  private readonly frameValues: number;
  private readonly stored: ArrayBuffer;
  private readonly values = new Float32Array(CONVERSION_VALUES);
  private hasEnded = false;

  constructor(
    opened: Resolved,
    private readonly warningSet: Set<string>,
  ) {
    this.source = opened.source;
    this.name = opened.source.name;
    this.format = opened.format;
    this.sampleRateHz = opened.sampleRateHz;
    this.frequencyHz = opened.frequencyHz;
    this.channelCount = opened.channelCount;
    this.channel = opened.channel;
    this.captures = opened.captures;
    this.annotations = opened.annotations;
    this.fields = opened.fields;
    this.facts = factsOf(opened.format);
    this.frameBytes = frameBytesOf(opened.format, opened.channelCount);
    this.frameValues = this.frameBytes / this.facts.valueBytes;
    this.stored = new ArrayBuffer(CONVERSION_VALUES * this.facts.valueBytes);
    const { sizeBytes } = opened.source;
    this.sampleCount = sizeBytes === undefined ? undefined : this.wholeSamples(sizeBytes);
  }

  /** Real samples are read with Q at zero. */
  get isReal(): boolean {
    return !this.facts.isComplex;
  }

  /** What the user should be told. A stream can add to these when it ends, so show them last. */
  get warnings(): string[] {
    return [...this.warningSet];
  }

  /** Fills `out` and returns the number of complex samples: fewer only at the end, and 0 after it. */
  read(out: Float32Array): number {
    requireComplex('out', out);
    const isPlain = this.facts.isComplex && this.channelCount === 1;
    return this.inRuns(complexCount(out), (start, count) => {
      if (isPlain) return this.decode(out.subarray(2 * start, 2 * (start + count)));
      const decoded = this.decode(this.values.subarray(0, count * this.frameValues));
      this.pick(this.channel, decoded, out.subarray(2 * start));
      return decoded;
    });
  }

  /** As `read`, with an array for each channel, all of one length. */
  readChannels(outs: readonly Float32Array[]): number {
    const given: readonly Float32Array[] = Array.isArray(outs) ? outs : [];
    for (const out of given) requireComplex('each of outs', out);
    if (given.length !== this.channelCount || given.some(({ length }) => length !== given[0].length)) {
      throw new InputError(`${this.name} needs a list of ${this.channelCount} arrays, all of one length`);
    }
    if (this.channelCount === 1) return this.read(outs[0]);
    return this.inRuns(complexCount(outs[0]), (start, count) => {
      const decoded = this.decode(this.values.subarray(0, count * this.frameValues));
      outs.forEach((out, channel) => this.pick(channel, decoded, out.subarray(2 * start)));
      return decoded;
    });
  }

  /** Passes over samples, at once in a file. Returns how many: fewer only at the end. */
  skip(count: number): number {
    if (count !== Infinity) requireInteger('the samples to skip', count, 0, Infinity);
    return this.wholeSamples(this.source.skip(count * this.frameBytes));
  }

  /** Goes back to the first sample. A stream refuses. */
  rewind(): void {
    this.source.rewind();
    this.hasEnded = false;
  }

  close(): void {
    this.source.close();
  }

  private inRuns(wanted: number, readRun: (start: number, count: number) => number): number {
    const longestRun = Math.floor(CONVERSION_VALUES / this.frameValues);
    let done = 0;
    while (done < wanted && !this.hasEnded) done += readRun(done, Math.min(wanted - done, longestRun));
    return done;
  }

  /** Fills `values` with the values of all channels, and returns the number of samples. */
  private decode(values: Float32Array): number {
    const { facts, stored } = this;
    const isStoredAsUsed = facts.valueType === 'f32' && !facts.isBigEndian;
    const bytes = isStoredAsUsed
      ? bytesOf(values)
      : new Uint8Array(stored, 0, values.length * facts.valueBytes);
    const byteCount = this.source.read(bytes);
    // A file that grows after a cut-off sample would otherwise be read on out of step.
    this.hasEnded = byteCount < bytes.length;
    const count = this.wholeSamples(byteCount);
    if (!isStoredAsUsed) decodeValues(facts, stored, values.subarray(0, count * this.frameValues));
    return count;
  }

  private pick(channel: number, count: number, out: Float32Array): void {
    const { values, frameValues, isReal } = this;
    for (let n = 0, at = isReal ? channel : 2 * channel; n < count; n++, at += frameValues) {
      out[2 * n] = values[at];
      out[2 * n + 1] = isReal ? 0 : values[at + 1];
    }
  }

  private wholeSamples(byteCount: number): number {
    const spareBytes = byteCount % this.frameBytes;
    if (spareBytes > 0) {
      this.warningSet.add(
        `the last sample of ${this.name} is cut off (${spareBytes} of ${this.frameBytes} bytes) and is left out`,
      );
    }
    return (byteCount - spareBytes) / this.frameBytes;
  }
}
