import { complexCount, complexView } from '../dsp/complex.js';
import { quantise, type Levels } from '../dsp/kernels/conversion.js';
import { requireComplex } from '../support/arguments.js';
import { InputError, requireInRange, requireInteger } from '../support/errors.js';
import type { Annotation, ByteSink, Capture } from './container.js';
import { bytesOf, CONVERSION_SAMPLES, type WrittenFormat } from './formats.js';
import { HIGHEST_HZ } from './kinds.js';
import { checkFields } from './sigmf/metadata.js';

const LEVELS = { cf32: undefined, cs16: Int16Array, cs8: Int8Array, cu8: Uint8Array };

/** Streams complex float32 into a recording. Made by `createRecording`. */
export class RecordingWriter {
  private readonly levels: Levels | undefined;
  private written = 0;
  private clipped = 0;
  private dropped = 0;
  private lastCaptureStart = 0;
  private isClosed = false;

  constructor(
    readonly format: WrittenFormat,
    private readonly sink: ByteSink,
  ) {
    const levels = LEVELS[format];
    this.levels = levels && new levels(2 * CONVERSION_SAMPLES);
  }

  get sampleCount(): number {
    return this.written;
  }

  /** The samples that an integer format could not hold: I or Q was NaN or beyond ±1. Floats never clip. */
  get clippedCount(): number {
    return this.clipped;
  }

  /** The annotations that came after the metadata was full. */
  get droppedAnnotationCount(): number {
    return this.dropped;
  }

  /** Whether captures and annotations are stored, as they are in SigMF alone. */
  get keepsMarks(): boolean {
    return this.sink.marks !== undefined;
  }

  /** Captures come in order. One that starts where the last did takes its place. */
  addCapture(capture: Capture): void {
    this.requireOpen();
    const { startSample, frequencyHz = 0, fields } = capture;
    requireInteger("a capture's startSample", startSample, this.lastCaptureStart, Infinity);
    requireInRange("a capture's frequencyHz", frequencyHz, -HIGHEST_HZ, HIGHEST_HZ);
    checkFields('capture', fields);
    this.lastCaptureStart = startSample;
    this.sink.marks?.addCapture({ ...capture });
  }

  /** Annotations come in any order. */
  addAnnotation(annotation: Annotation): void {
    this.requireOpen();
    requireInteger("an annotation's startSample", annotation.startSample, 0, Infinity);
    requireInteger("an annotation's sampleCount", annotation.sampleCount ?? 0, 0, Infinity);
    checkFields('annotation', annotation.fields);
    if (this.sink.marks?.addAnnotation({ ...annotation }) === false) this.dropped++;
  }

  /** Annotates the samples from `startSample` up to `endSample` as one packet. */
  markPacket(startSample: number, endSample: number, comment?: string): void {
    const fields = { 'core:label': 'packet', 'core:comment': comment };
    const start = Math.round(startSample);
    this.addAnnotation({ startSample: start, sampleCount: Math.round(endSample) - start, fields });
  }

  /** Annotates a gap before the next sample. A `missingCount` of 0 means that the number is unknown. */
  markGap(missingCount: number): void {
    const comment = `${missingCount || 'An unknown number of'} samples are missing before this one`;
    const fields = { 'core:label': 'gap', 'core:comment': comment };
    this.addAnnotation({ startSample: this.written, sampleCount: 0, fields });
  }

  write(samples: Float32Array): void {
    this.requireOpen();
    requireComplex('samples', samples);
    const total = complexCount(samples);
    for (let start = 0; start < total; start += CONVERSION_SAMPLES) {
      const run = complexView(samples, start, Math.min(total - start, CONVERSION_SAMPLES));
      const levels = this.levels?.subarray(0, run.length);
      if (levels) this.clipped += quantise(run, levels);
      this.sink.write(bytesOf(levels ?? run));
      this.written += complexCount(run);
    }
  }

  /** Finishes the recording. Closing again does nothing. */
  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.sink.close();
  }

  private requireOpen(): void {
    if (this.isClosed) throw new InputError('the recording has been closed');
  }
}
