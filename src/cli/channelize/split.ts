import { mkdirSync } from 'node:fs';
import { loadChannelBank, requireChannel, type BankSettings } from '../../config/channel-bank.js';
import { allocateComplex, complexCount, complexView } from '../../dsp/complex.js';
import { createRecording, filesToWrite, openRecording } from '../../recording/index.js';
import { InputError, messageOf, systemCodeOf } from '../../support/errors.js';
import { checkOutputPath, type OutputOptions } from '../../support/files.js';
import { formatFrequency } from '../../support/frequency.js';
import { channelDelaySamples, Channelizer, channelOffsetHz } from '../../transforms/channelizer/index.js';
import { formatTable, report, warn, type ReportOptions } from '../output.js';
import { recordingHints, type RecordingOptions } from '../recording-options.js';
import { readToEnd } from '../signal-input.js';
import { channelPath, manifestPath, writeManifest } from './folder.js';

export interface SplitOptions extends BankSettings, RecordingOptions, OutputOptions, ReportOptions {
  readonly out: string;
  readonly design?: string;
  readonly select?: readonly number[];
}

const CHUNK_SAMPLES = 1 << 15;

export function split(path: string, options: SplitOptions): void {
  if (options.channels === undefined && options.design === undefined)
    throw new InputError('give --channels or --design');
  const bank = loadChannelBank(options, options.design);
  const written = [...new Set(options.select ?? Array(bank.channels).keys())];
  for (const channel of written) requireChannel(bank, channel);
  const reader = openRecording(path, recordingHints(options));
  const { sampleRateHz, frequencyHz } = reader;
  if (reader.captures.some((capture) => (capture.frequencyHz ?? frequencyHz) !== frequencyHz)) {
    warn(`${reader.name} is retuned along the way, and the channels state only their first frequencies`);
  }
  const channels = written.map((channel) => {
    const offsetHz = channelOffsetHz(bank, channel, sampleRateHz);
    return {
      channel,
      offsetHz,
      frequency: frequencyHz === undefined ? null : frequencyHz + offsetHz,
      path: channelPath(options.out, channel, bank.channels),
    };
  });

  makeFolder(options.out);
  for (const file of [manifestPath(options.out), ...channels.flatMap(({ path }) => filesToWrite(path))]) {
    checkOutputPath(file, options);
  }
  const sampleRate = sampleRateHz / bank.decimation;
  const writers = channels.map(({ path, frequency, offsetHz }) =>
    createRecording(path, {
      sampleRateHz: sampleRate,
      frequencyHz: frequency ?? offsetHz,
      force: options.force,
    }),
  );

  const channelizer = new Channelizer(bank, CHUNK_SAMPLES);
  const push = (band: Float32Array): void => {
    for (let done = 0; done < complexCount(band); done += CHUNK_SAMPLES) {
      const count = channelizer.process(complexView(band, done, CHUNK_SAMPLES));
      writers.forEach((writer, i) => writer.write(channelizer.output.samplesOf(written[i], count)));
    }
  };
  let samples = 0;
  readToEnd(reader, 'Splitting', (band) => {
    push(band);
    samples += complexCount(band);
  });
  push(allocateComplex(channelizer.tailSamples));
  for (const writer of writers) writer.close();
  writeManifest(options.out, { sampleRateHz, frequencyHz, samples, written, bank }, options);

  const summary = {
    sampleRate,
    samples: writers[0].sampleCount,
    delaySamples: Number((channelDelaySamples(bank) / bank.decimation).toFixed(6)),
  };
  const rows = channels.map(({ channel, frequency, offsetHz, path }) => [
    String(channel),
    formatFrequency(frequency ?? offsetHz),
    path,
  ]);
  report(
    options,
    { ...summary, channels },
    `${formatTable([['Channel', frequencyHz === undefined ? 'Offset' : 'Centre', 'Recording'], ...rows])}\n` +
      `Each has ${summary.samples} samples at ${formatFrequency(sampleRate, 'S/s')}.`,
  );
}

function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    const reason = systemCodeOf(error) === 'EEXIST' ? 'a file has that name' : messageOf(error);
    throw new InputError(`cannot make the folder ${path}: ${reason}`, { cause: error });
  }
}
