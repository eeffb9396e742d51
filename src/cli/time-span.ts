import type { RecordingReader } from '../recording/index.js';
import { InputError } from '../support/errors.js';
import type { TimeSpan } from './arguments.js';

/** Moves the reader to the start of the span, and gives the samples of it that the recording has. */
export function skipToSpan(
  reader: RecordingReader,
  span: TimeSpan | undefined,
): { startSample: number; endSample: number } {
  const { sampleRateHz, sampleCount = Infinity } = reader;
  const startSample = Math.round((span?.startSeconds ?? 0) * sampleRateHz);
  const endSample = Math.min(Math.round((span?.endSeconds ?? Infinity) * sampleRateHz), sampleCount);
  const skipped = reader.skip(startSample);
  if (span && (skipped < startSample || skipped === sampleCount)) {
    throw new InputError(
      `--time starts after the end of ${reader.name}, which lasts ${Number((skipped / sampleRateHz).toPrecision(6))} s`,
    );
  }
  if (span && endSample === startSample) throw new InputError('--time is shorter than one sample');
  return { startSample, endSample };
}
