import { Command } from 'commander';
import { openRecording, type RecordingReader } from '../../recording/index.js';
import { InputError } from '../../support/errors.js';
import { isStandardInput } from '../../support/files.js';
import { formatFrequency } from '../../support/frequency.js';
import { jsonOption } from '../arguments.js';
import { formatTable, report, warn, type ReportOptions } from '../output.js';
import {
  addRadioOptions,
  allowTxOption,
  durationOption,
  radioOption,
  samplesOption,
} from '../radio/options.js';
import { lengthInSamples, type LengthOptions, type RadioOptions } from '../radio/options.js';
import { describeRadioReport } from '../radio/report.js';
import { runOnRadio } from '../radio/run.js';
import { limitTo } from '../../blocks/sample-limit.js';
import { formatOption, frequencyOption, rateOption } from '../recording-options.js';
import { recordingHints, type RecordingOptions } from '../recording-options.js';
import { repeatablePath } from '../saved-input.js';
import { ppmOption } from '../signal-input.js';

interface PlayOptions extends RadioOptions, LengthOptions, RecordingOptions, ReportOptions {
  readonly in: string;
  readonly loop?: boolean;
}

type Source = Pick<RecordingReader, 'format' | 'sampleRateHz' | 'frequencyHz' | 'sampleCount'>;

export function playCommand(): Command {
  const command = new Command('play')
    .description('transmit a recording through a radio')
    .requiredOption('--in <recording>', 'the recording to send, or - for standard input')
    .option('--loop', 'start again at the end, with no seam')
    .addOption(formatOption())
    .addOption(rateOption())
    .addOption(frequencyOption())
    .addOption(jsonOption())
    .action(play);
  return addRadioOptions(command, radioOption().makeOptionMandatory(), [
    allowTxOption(),
    durationOption('stop after this much signal'),
    samplesOption(),
    ppmOption(),
  ]);
}

async function play(options: PlayOptions): Promise<void> {
  const { loop } = options;
  const path = loop ? repeatablePath(options.in) : options.in;
  const { format, sampleRateHz, frequencyHz, sampleCount } = isStandardInput(path)
    ? describeStream(options)
    : describeFile(path, options);
  const limit = lengthInSamples(options, sampleRateHz);
  const total = loop || sampleCount === undefined ? limit : Math.min(limit ?? Infinity, sampleCount);
  const { block, radio, signal } = await runOnRadio(options, {
    direction: 'transmit',
    sampleRateHz,
    frequencyHz,
    blocks: [{ type: 'file-source', path, format, sampleRateHz, loop }, ...limitTo(limit)],
    label: 'Playing',
    progress: { done: ({ itemsOut }) => itemsOut, total },
  });
  if (signal && total !== undefined) throw new Error(`stopped by ${signal} before all was sent`);
  const samples = block('radio-sink').itemsIn;
  const played = `${samples} samples at ${formatFrequency(sampleRateHz, 'S/s')}`;
  report(
    options,
    { samples, sampleRate: sampleRateHz, radio },
    formatTable([['Played', played], ...describeRadioReport(radio)]),
  );
}

/** It is opened here, so that whatever is missing is asked for by its flag. */
function describeFile(path: string, options: PlayOptions): Source {
  // Here --channel is the radio's.
  const recording = openRecording(path, recordingHints({ ...options, channel: undefined }));
  recording.close();
  recording.warnings.forEach(warn);
  return recording;
}

/** A stream cannot be looked into before the radio is set up. */
function describeStream({ format, rate, frequency }: PlayOptions): Source {
  if (!format || rate === undefined) throw new InputError('to play standard input, give --format and --rate');
  return { format, sampleRateHz: rate, frequencyHz: frequency, sampleCount: undefined };
}
