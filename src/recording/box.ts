import type { Band } from '../measure/bandwidth.js';
import { InputError } from '../support/errors.js';
import { formatFrequency } from '../support/frequency.js';
import { settingName } from '../support/setting-names.js';
import type { SampleBox } from '../transforms/gabor/box-filter.js';
import type { RecordingReader } from './reader.js';

/** A part of a recording's time-frequency plane. What is left out is taken whole. */
export interface Box {
  readonly time?: { readonly startSeconds: number; readonly endSeconds: number };
  readonly band?: Band;
}

/** The box in whole samples and in turns per sample. It ends no later than a recording whose length is known. */
export function placeBox({ time, band }: Box, reader: RecordingReader): SampleBox {
  const { name, sampleRateHz, sampleCount = Infinity } = reader;
  const { startSeconds, endSeconds } = time ?? { startSeconds: 0, endSeconds: Infinity };
  const { lowerHz, upperHz } = band ?? { lowerHz: -sampleRateHz / 2, upperHz: sampleRateHz / 2 };
  if (!(lowerHz < upperHz))
    throw new InputError(`the band (${settingName('band')}) must rise from its first edge to its second`);
  if (Math.max(-lowerHz, upperHz) > sampleRateHz / 2) {
    throw new InputError(
      `the band (${settingName('band')}) is counted from the centre frequency, and must lie within ±${formatFrequency(sampleRateHz / 2)}`,
    );
  }
  if (sampleCount === 0) throw new InputError(`${name} holds no samples`);
  const startSample = Math.round(startSeconds * sampleRateHz);
  const endSample = Math.min(Math.round(endSeconds * sampleRateHz), sampleCount);
  if (startSample >= sampleCount) throw startsTooLate(reader, sampleCount);
  if (!(startSample >= 0 && startSample < endSample)) {
    throw new InputError(
      `the time (${settingName('time')}) must start at 0 or later, and last for a sample or more`,
    );
  }
  return { startSample, endSample, lower: lowerHz / sampleRateHz, upper: upperHz / sampleRateHz };
}

export function startsTooLate({ name, sampleRateHz }: RecordingReader, sampleCount: number): InputError {
  return new InputError(
    `the time (${settingName('time')}) starts after the end of ${name}, which lasts ${sampleCount / sampleRateHz} s`,
  );
}
