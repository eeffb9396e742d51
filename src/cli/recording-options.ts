// The flags that supply what a recording lacks, shared by every command that reads one.
import { basename } from 'node:path';
import { Option } from 'commander';
import {
  MAX_CHANNELS,
  parseSampleFormat,
  SAMPLE_FORMATS,
  type RecordingHints,
  type SampleFormat,
} from '../recording/index.js';
import { frequencyArgument, integerArgument, parsedBy } from './arguments.js';

export interface RecordingOptions {
  readonly format?: SampleFormat;
  readonly rate?: number;
  readonly frequency?: number;
  readonly channel?: number;
}

export function formatOption(): Option {
  return new Option(
    '--format <name>',
    `sample format: ${SAMPLE_FORMATS.join(', ')}; to read, any SigMF datatype`,
  ).argParser(parsedBy(parseSampleFormat));
}

export function outFormatOption(): Option {
  return new Option(
    '--out-format <name>',
    `the sample format to write: ${SAMPLE_FORMATS.join(', ')}`,
  ).argParser(parsedBy(parseSampleFormat));
}

export function rateOption(): Option {
  return new Option('--rate <rate>', 'sample rate, such as 1.92M').argParser(frequencyArgument);
}

export function frequencyOption(): Option {
  return new Option('--frequency <frequency>', 'centre frequency, such as 915M').argParser(frequencyArgument);
}

export function channelOption(description: string = 'the channel to read, from 0'): Option {
  return new Option('--channel <n>', description).argParser(integerArgument(0, MAX_CHANNELS - 1));
}

/** What a plot of the recording is headed with. */
export function titleOf(path: string): string {
  return path === '-' ? 'Standard input' : basename(path);
}

/** `fallbackRateHz` is the rate to assume if neither a flag nor the file gives one: a profile's, say. */
export function recordingHints(
  { format, rate, frequency, channel }: RecordingOptions,
  fallbackRateHz?: number,
): RecordingHints {
  return { format, sampleRateHz: rate, frequencyHz: frequency, channel, fallbackRateHz };
}
