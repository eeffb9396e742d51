import { Command } from 'commander';
import type { ChannelSettings } from '../../dsp/channel/settings.js';
import { exactFormatFor } from '../../recording/create.js';
import { createRecording, openRecording, type SampleFormat } from '../../recording/index.js';
import { deriveAnnotations, deriveCaptures, writeMarks } from '../../recording/marks.js';
import { InputError } from '../../support/errors.js';
import type { OutputOptions } from '../../support/files.js';
import { formatFrequency } from '../../support/frequency.js';
import { withSettingNames } from '../../support/setting-names.js';
import {
  forceOption,
  frequencyArgument,
  jsonOption,
  parsedBy,
  timeSpanArgument,
  type TimeSpan,
} from '../arguments.js';
import { Impairer, parseImpairments } from '../impairments.js';
import { report, warn, type ReportOptions } from '../output.js';
import {
  channelOption,
  formatOption,
  frequencyOption,
  outFormatOption,
  rateOption,
} from '../recording-options.js';
import { recordingHints, type RecordingOptions } from '../recording-options.js';
import { Conditioner, ppmOption, readToEnd, trueClockOf } from '../signal-input.js';
import { closeRecording } from '../signal-output.js';
import { skipToSpan } from '../time-span.js';

interface ConvertOptions extends RecordingOptions, OutputOptions, ReportOptions {
  readonly ppm?: number;
  readonly time?: TimeSpan;
  readonly shift?: number;
  readonly outRate?: number;
  readonly impair?: ChannelSettings;
  readonly outFormat?: SampleFormat;
}

const OUTPUT_FLAGS = { format: '--out-format', sampleRateHz: '--out-rate' };

export function convertCommand(): Command {
  return new Command('convert')
    .description('copy a recording into another format, and trim, shift, resample or impair it on the way')
    .argument('<in>', 'a raw, WAV or SigMF recording, or - for standard input')
    .argument('<out>', 'the recording to write, or - for standard output')
    .addOption(formatOption())
    .addOption(rateOption())
    .addOption(frequencyOption())
    .addOption(channelOption())
    .addOption(ppmOption())
    .option('--time <from:to>', 'keep only these seconds, such as 0.5:2, 0.5: or :2', timeSpanArgument)
    .option('--shift <frequency>', 'move the signal up by this much, or down if negative', frequencyArgument)
    .option('--out-rate <rate>', 'resample to this rate', frequencyArgument)
    .option(
      '--impair <settings>',
      'pass it through a channel, such as noiseDbfs=-30,fading.model=tdl-a',
      parsedBy(parseImpairments),
    )
    .addOption(outFormatOption())
    .addOption(forceOption())
    .addOption(jsonOption())
    .action(convert);
}

function convert(inPath: string, outPath: string, options: ConvertOptions): void {
  const reader = openRecording(inPath, recordingHints(options));
  const { shift: shiftHz = 0, outRate: sampleRateHz = reader.sampleRateHz, ppm, impair, force } = options;
  if (Math.abs(shiftHz) > reader.sampleRateHz / 2) {
    throw new InputError(
      `--shift must be within ±${formatFrequency(reader.sampleRateHz / 2)}, half the rate`,
    );
  }
  const impairer = impair && new Impairer(impair, sampleRateHz, (samples) => writer.write(samples));
  const conditioning = { outputRateHz: sampleRateHz, bandwidthHz: 0, shiftHz };
  const conditioner = new Conditioner(trueClockOf(reader, ppm), conditioning, (samples) =>
    impairer ? impairer.push(samples) : writer.write(samples),
  );
  const rateRatio = conditioner.rateRatio * (impairer?.rateRatio ?? 1);
  const { startSample, endSample } = skipToSpan(reader, options.time);
  const derivation = { startSample, endSample, rateRatio, shiftHz };
  const captures = deriveCaptures(reader, derivation);
  const [{ frequencyHz }] = captures;
  const isCopy = rateRatio === 1 && shiftHz === 0 && !impairer;
  const format = options.outFormat ?? (isCopy ? exactFormatFor(outPath, reader.format) : undefined);
  const writer = withSettingNames(OUTPUT_FLAGS, () =>
    createRecording(outPath, { sampleRateHz, frequencyHz, format, fields: reader.fields, force }),
  );
  const loss = writeMarks(writer, captures, deriveAnnotations(reader, derivation));
  if (loss) warn(loss);
  readToEnd(reader, 'Converting', (samples) => conditioner.push(samples), endSample - startSample);
  conditioner.flush();
  impairer?.flush();
  const written = closeRecording(writer, sampleRateHz, frequencyHz);
  const centre = frequencyHz === undefined ? '' : `, centred on ${formatFrequency(frequencyHz)}`;
  report(
    options,
    written,
    `Wrote ${written.samples} samples of ${writer.format} at ${formatFrequency(sampleRateHz, 'S/s')}${centre}.`,
  );
}
