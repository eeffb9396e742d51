// Cuts a box of the time-frequency plane out of one recording and into another, in fixed memory.
import { allocateComplex, complexCount, complexView } from '../dsp/complex.js';
import type { OutputOptions } from '../support/files.js';
import { settingName, withSettingNames } from '../support/setting-names.js';
import { BoxFilter, EDGE_CHANNELS, EDGE_WINDOWS } from '../transforms/gabor/box-filter.js';
import { startsTooLate } from './box.js';
import type { Annotation } from './container.js';
import { createRecording } from './create.js';
import { planCut, type Cut, type CutPlan } from './cut-plan.js';
import type { SampleFormat } from './formats.js';
import { deriveAnnotations, deriveCaptures, writeMarks } from './marks.js';
import type { RecordingReader } from './reader.js';
import type { RecordingWriter } from './writer.js';

const CHUNK_SAMPLES = 1 << 15;

export interface CutOutput extends OutputOptions {
  readonly path: string;
  readonly format?: SampleFormat;
  /** In samples of the input. The total of a stream is not known. */
  readonly onProgress?: (done: number, total: number | undefined) => void;
}

export interface CutReport {
  readonly samples: number;
  readonly format: SampleFormat;
  readonly sampleRate: number;
  readonly frequency: number | null;
  /** Of the new centre frequency from the old. */
  readonly offsetHz: number;
  readonly decimation: number;
  readonly windowSamples: number;
  /** How far each edge of the box is blurred, to either side. */
  readonly edgeHz: number;
  readonly edgeSeconds: number;
  readonly clippedSamples: number;
  readonly warnings: readonly string[];
}

/** Reads from a reader that is at its start, and leaves it open. It blocks until it is done. */
export function cutRecording(reader: RecordingReader, cut: Cut, output: CutOutput): CutReport {
  const plan = planCut(cut, reader);
  const { derivation, filter } = plan;
  const captures = deriveCaptures(reader, derivation);
  const [{ frequencyHz }] = captures;
  const sampleRateHz = reader.sampleRateHz / filter.decimation;
  const { path, format, force, onProgress } = output;
  const outputNames = { format: settingName('outFormat'), sampleRateHz: settingName('decimate') };
  const writer = withSettingNames(outputNames, () =>
    createRecording(path, { sampleRateHz, frequencyHz, format, force, fields: reader.fields }),
  );
  let lostMarks: string | undefined;
  try {
    lostMarks = writeMarks(writer, captures, deriveAnnotations(reader, derivation));
    writer.addAnnotation(annotationOf(cut, plan, frequencyHz));
    transfer(reader, plan, writer, onProgress);
  } finally {
    writer.close();
  }
  const clipping =
    writer.clippedCount > 0 && `${writer.clippedCount} samples were clipped to fit ${writer.format}`;
  return {
    samples: writer.sampleCount,
    format: writer.format,
    sampleRate: sampleRateHz,
    frequency: frequencyHz ?? null,
    offsetHz: 0 - derivation.shiftHz,
    decimation: filter.decimation,
    windowSamples: filter.channels,
    edgeHz: (EDGE_CHANNELS * reader.sampleRateHz) / filter.channels,
    edgeSeconds: (EDGE_WINDOWS * filter.channels) / reader.sampleRateHz,
    clippedSamples: writer.clippedCount,
    warnings: [...reader.warnings, lostMarks, clipping].filter((warning) => typeof warning === 'string'),
  };
}

/** Where the box lies in the new recording, whose centre frequency is given. */
function annotationOf(
  { action, band }: Cut,
  { box, derivation }: CutPlan,
  frequencyHz: number = 0,
): Annotation {
  const { startSample: firstWritten, endSample: lastWritten, rateRatio, shiftHz } = derivation;
  const edges = band && {
    'core:freq_lower_edge': frequencyHz + shiftHz + band.lowerHz,
    'core:freq_upper_edge': frequencyHz + shiftHz + band.upperHz,
  };
  return {
    startSample: Math.floor((box.startSample - firstWritten) * rateRatio),
    sampleCount:
      box.endSample < lastWritten ? Math.floor((box.endSample - box.startSample) * rateRatio) : undefined,
    fields: { 'core:label': action === 'extract' ? 'extracted' : 'excised', ...edges },
  };
}

function transfer(
  reader: RecordingReader,
  plan: CutPlan,
  writer: RecordingWriter,
  onProgress: CutOutput['onProgress'],
): void {
  const { filterStart, filterEnd, derivation } = plan;
  const { keep, decimation } = plan.filter;
  const chunk = allocateComplex(CHUNK_SAMPLES);
  const first = Math.min(filterStart, derivation.startSample);
  const total = reader.sampleCount && derivation.endSample - first;
  let position = reader.skip(first);

  const readUntil = (end: number, consume: (samples: Float32Array) => void): void => {
    for (let count; position < end && (count = reader.read(complexView(chunk, 0, end - position))) > 0;) {
      position += count;
      consume(complexView(chunk, 0, count));
      onProgress?.(Math.min(position - first, total ?? Infinity), total);
    }
  };
  /** The output that the input so far accounts for, and that has yet to be written. */
  const owed = (): number =>
    Math.max(0, Math.ceil((Math.min(position, derivation.endSample) - derivation.startSample) / decimation)) -
    writer.sampleCount;
  const bypass = (samples: Float32Array): void =>
    writer.write(complexView(keep ? samples.fill(0) : samples, 0, owed()));

  let leadSamples = Math.max(0, derivation.startSample - filterStart) / decimation;
  const filter = new BoxFilter(plan.filter, (samples) => {
    const dropped = Math.min(leadSamples, complexCount(samples));
    leadSamples -= dropped;
    writer.write(complexView(samples, dropped, owed()));
  });

  readUntil(filterStart, bypass);
  readUntil(filterEnd, (samples) => filter.push(samples));
  filter.flush();
  if (position <= plan.box.startSample) throw startsTooLate(reader, position);
  readUntil(derivation.endSample, bypass);
}
