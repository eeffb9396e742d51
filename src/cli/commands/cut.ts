import { Command, Option } from 'commander';
import type { Band } from '../../measure/bandwidth.js';
import type { Cut } from '../../recording/cut-plan.js';
import { cutRecording, type CutReport } from '../../recording/cut.js';
import { openRecording, type SampleFormat } from '../../recording/index.js';
import { InputError } from '../../support/errors.js';
import type { OutputOptions } from '../../support/files.js';
import { formatFrequency, parseFrequencyHz } from '../../support/frequency.js';
import { LEAST_CHANNELS, MOST_CHANNELS, MOST_DECIMATION } from '../../transforms/gabor/box-filter.js';
import { forceOption, integerArgument, jsonOption, parsedBy, timeSpanArgument } from '../arguments.js';
import { formatTable, Progress, report, warn, type ReportOptions } from '../output.js';
import {
  channelOption,
  formatOption,
  frequencyOption,
  outFormatOption,
  rateOption,
} from '../recording-options.js';
import { recordingHints, type RecordingOptions } from '../recording-options.js';

interface CutOptions
  extends RecordingOptions, OutputOptions, ReportOptions, Omit<Cut, 'action' | 'decimate'> {
  readonly out: string;
  readonly outFormat?: SampleFormat;
  readonly decimate?: number | true;
}

export function extractCommand(): Command {
  return cutCommand('extract', 'keep only a box of time and frequency of a recording', [
    new Option(
      '--decimate [factor]',
      'centre the band and divide the rate: by the largest power of two that fits, or by this',
    ).argParser(integerArgument(1, MOST_DECIMATION)),
    new Option('--trim', 'write only the time of the box'),
  ]);
}

export function exciseCommand(): Command {
  return cutCommand('excise', 'remove a box of time and frequency from a recording', []);
}

function cutCommand(action: Cut['action'], description: string, ownOptions: readonly Option[]): Command {
  const command = new Command(action)
    .description(description)
    .argument('<recording>', 'a raw, WAV or SigMF recording, or - for standard input')
    .option(
      '--band <lo:hi>',
      'offsets from the centre frequency, such as -90k:90k (default: all)',
      parsedBy(parseBand),
    )
    .option('--time <from:to>', 'seconds, such as 0.5:2, 0.5: or :2 (default: all)', timeSpanArgument)
    .requiredOption('--out <recording>', 'the recording to write, or - for standard output');
  const options = [
    ...ownOptions,
    new Option(
      '--window-samples <n>',
      'longer for sharper edges in frequency, shorter in time (default: by the box)',
    ).argParser(integerArgument(LEAST_CHANNELS, MOST_CHANNELS)),
    formatOption(),
    rateOption(),
    frequencyOption(),
    channelOption(),
    outFormatOption(),
    forceOption(),
    jsonOption(),
  ];
  for (const option of options) command.addOption(option);
  return command.action((path: string, given: CutOptions) => cut(action, path, given));
}

function parseBand(text: string): Band {
  const edges = text.split(':');
  if (edges.length !== 2) throw new InputError('write the band as LO:HI, such as -90k:90k');
  const [lowerHz, upperHz] = edges.map(parseFrequencyHz);
  return { lowerHz, upperHz };
}

function cut(action: Cut['action'], path: string, options: CutOptions): void {
  const { band, time, decimate, trim, windowSamples, out, outFormat, force } = options;
  if (!band && !time) throw new InputError(`say which box to ${action}: give --band, --time or both`);
  const reader = openRecording(path, recordingHints(options));
  const progress = new Progress('Cutting');
  let result: CutReport;
  try {
    result = cutRecording(
      reader,
      { action, band, time, trim, windowSamples, decimate: decimate === true ? 'auto' : decimate },
      { path: out, format: outFormat, force, onProgress: (done, total) => progress.update(done, total) },
    );
  } finally {
    progress.clear();
    reader.close();
  }
  result.warnings.forEach(warn);
  report(options, result, formatTable(describe(result)));
}

function describe({
  samples,
  format,
  sampleRate,
  frequency,
  offsetHz,
  edgeHz,
  edgeSeconds,
}: CutReport): string[][] {
  const rounded = (value: number): number => Number(value.toPrecision(2));
  const moved = offsetHz === 0 ? '' : ` (moved by ${formatFrequency(offsetHz)})`;
  return [
    ['Samples', `${samples.toLocaleString('en')} of ${format}`],
    ['Sample rate', formatFrequency(sampleRate, 'S/s')],
    ['Frequency', `${frequency === null ? 'not known' : formatFrequency(frequency)}${moved}`],
    ['Edges', `within ±${formatFrequency(rounded(edgeHz))} and ±${rounded(1000 * edgeSeconds)} ms`],
  ];
}
