import { requireChannel } from '../../config/channel-bank.js';
import { allocateComplex, complexView } from '../../dsp/complex.js';
import { createRecording, openRecording, type RecordingReader } from '../../recording/index.js';
import { InputError } from '../../support/errors.js';
import { formatFrequency } from '../../support/frequency.js';
import { Resynthesizer } from '../../transforms/channelizer/index.js';
import { Progress, report, warn } from '../output.js';
import { closeRecording } from '../signal-output.js';
import { channelPath, readManifest, type Manifest } from './folder.js';
import type { SplitOptions } from './split.js';

const CHUNK_SAMPLES = 1 << 16;

/** The result has the length and the timing of the recording that was split. */
export function join(folder: string, options: SplitOptions): void {
  const manifest = readManifest(folder);
  const { bank, sampleRateHz, frequencyHz, samples } = manifest;
  const channels = [...new Set(options.select ?? manifest.written)];
  const readers = channels.map((channel) => openChannel(folder, manifest, channel));
  const { format, force } = options;
  const writer = createRecording(options.out, { sampleRateHz, frequencyHz, format, force });

  const resynthesizer = new Resynthesizer(bank, CHUNK_SAMPLES);
  const band = allocateComplex(CHUNK_SAMPLES);
  const progress = new Progress('Joining');
  for (let position = -bank.delaySamples; position < samples;) {
    readers.forEach((reader, i) => {
      const input = resynthesizer.input.samplesOf(channels[i]);
      input.fill(0, 2 * reader.read(input));
    });
    const count = resynthesizer.process(resynthesizer.input.capacity, band);
    writer.write(
      complexView(band, 0, Math.min(count, samples - position)).subarray(2 * Math.max(0, -position)),
    );
    position += count;
    progress.update(writer.sampleCount, samples);
  }
  progress.clear();
  const written = closeRecording(writer, sampleRateHz, frequencyHz);
  for (const reader of readers) {
    reader.close();
    reader.warnings.forEach(warn);
  }
  if (bank.decimation === bank.channels)
    warn('the channels were not oversampled, so their edges do not come back');
  report(
    options,
    written,
    `Joined ${channels.length} of ${bank.channels} channels into ${samples} samples at ${formatFrequency(sampleRateHz, 'S/s')}.`,
  );
}

function openChannel(
  folder: string,
  { bank, written, sampleRateHz, samples }: Manifest,
  channel: number,
): RecordingReader {
  requireChannel(bank, channel);
  if (!written.includes(channel))
    throw new InputError(`channel ${channel} was left out when ${folder} was written`);
  const reader = openRecording(channelPath(folder, channel, bank.channels));
  const rateHz = sampleRateHz / bank.decimation;
  if (Math.abs(reader.sampleRateHz / rateHz - 1) > 1e-6) {
    throw new InputError(
      `${reader.name} must have the rate that it was written with, ${formatFrequency(rateHz, 'S/s')}`,
    );
  }
  if ((reader.sampleCount ?? Infinity) * bank.decimation < samples)
    warn(`${reader.name} ends early; the rest is silent`);
  return reader;
}
