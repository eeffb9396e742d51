// What `analyze` reports: as a value, as a table and as a figure.
import type { Band } from '../measure/bandwidth.js';
import { MIN_SPECTRUM_SIZE } from '../measure/spectrum.js';
import type { Survey } from '../measure/survey.js';
import { spectrumFigure } from '../plot/spectrum-figure.js';
import type { RecordingReader } from '../recording/index.js';
import { powerToDb } from '../support/decibels.js';
import { InputError } from '../support/errors.js';
import { formatFrequency } from '../support/frequency.js';
import type { TrueClock } from './signal-input.js';

/** Null stands for what is not known or has no value, such as the level of silence. */
interface ChannelAnalysis {
  readonly invalidSamples: number;
  readonly meanPowerDbfs: number | null;
  readonly peakPowerDbfs: number | null;
  readonly paprDb: number | null;
  readonly occupiedBandwidthHz: number | null;
  /** The middle of the occupied band, from the centre frequency. */
  readonly occupiedOffsetHz: number | null;
}

/** Its own measurements are those of `channel`. */
interface Analysis extends ChannelAnalysis {
  readonly format: string;
  readonly real: boolean;
  readonly sampleRate: number;
  readonly frequency: number | null;
  readonly samples: number;
  readonly durationSeconds: number;
  readonly retunes: number;
  readonly annotations: number;
  readonly channel: number;
  readonly channels: readonly ChannelAnalysis[];
  readonly warnings: readonly string[];
}

export function summariseAnalysis(
  reader: RecordingReader,
  surveys: readonly Survey[],
  clock: TrueClock,
): Analysis {
  const { sampleCount } = surveys[0].power;
  const channels = surveys.map(({ power, occupiedBand }) =>
    summariseChannel(power, occupiedBand && trueBand(occupiedBand, reader.sampleRateHz, clock)),
  );
  const invalidCount = channels.reduce((total, { invalidSamples }) => total + invalidSamples, 0);
  const { captures, warnings } = reader;
  if (sampleCount === 0) warnings.push('the recording holds no samples');
  if (invalidCount > 0) {
    warnings.push(
      `left out ${invalidCount} of ${sampleCount * channels.length} samples as NaN, infinite or absurdly large; is the format really ${reader.format}?`,
    );
  }
  return {
    format: reader.format,
    real: reader.isReal,
    sampleRate: reader.sampleRateHz,
    frequency: reader.frequencyHz ?? null,
    samples: sampleCount,
    durationSeconds: sampleCount / reader.sampleRateHz,
    retunes: captures.slice(1).filter(({ frequencyHz }, last) => frequencyHz !== captures[last].frequencyHz)
      .length,
    annotations: reader.annotations.length,
    channel: reader.channel,
    ...channels[reader.channel],
    channels,
    warnings,
  };
}

/** A band that was measured at the stated rate, as offsets from the stated centre. */
function trueBand({ lowerHz, upperHz }: Band, statedRateHz: number, clock: TrueClock): Band {
  const correct = (offsetHz: number): number =>
    offsetHz * (clock.sampleRateHz / statedRateHz) + clock.tuningErrorHz;
  return { lowerHz: correct(lowerHz), upperHz: correct(upperHz) };
}

function summariseChannel(power: Survey['power'], band: Band | undefined): ChannelAnalysis {
  const { invalidCount, meanPower, peakPower } = power;
  const levelDb = (ratio: number): number | null => (meanPower > 0 ? powerToDb(ratio) : null);
  return {
    invalidSamples: invalidCount,
    meanPowerDbfs: levelDb(meanPower),
    peakPowerDbfs: levelDb(peakPower),
    // Rounding can put the mean of a steady signal a hair above its peak.
    paprDb: levelDb(Math.max(peakPower / meanPower, 1)),
    occupiedBandwidthHz: band ? band.upperHz - band.lowerHz : null,
    occupiedOffsetHz: band ? (band.upperHz + band.lowerHz) / 2 : null,
  };
}

export function describeAnalysis(analysis: Analysis): string[][] {
  const { frequency, samples, retunes, annotations, channels } = analysis;
  const rowIf = (name: string, count: number): string[][] => (count > 0 ? [[name, String(count)]] : []);
  return [
    ['Format', `${analysis.format}${analysis.real ? ' (real)' : ''}`],
    ['Sample rate', formatFrequency(analysis.sampleRate, 'S/s')],
    ['Frequency', frequency === null ? 'not known' : formatFrequency(frequency)],
    ...rowIf('Retunes', retunes),
    ...rowIf('Annotations', annotations),
    ['Samples', `${samples.toLocaleString('en')} (${formatDuration(analysis.durationSeconds)})`],
    ...(channels.length === 1
      ? describeChannel(channels[0])
      : channels.flatMap((channel, index) => [
          [`Channel ${index}`, ''],
          ...describeChannel(channel).map(([name, value]) => [`  ${name}`, value]),
        ])),
  ];
}

function describeChannel(channel: ChannelAnalysis): string[][] {
  const { occupiedBandwidthHz, occupiedOffsetHz } = channel;
  const band =
    occupiedBandwidthHz === null || occupiedOffsetHz === null
      ? 'none'
      : `${formatEstimate(occupiedBandwidthHz)}, at an offset of ${formatEstimate(occupiedOffsetHz)}`;
  return [
    ['Mean power', formatLevel(channel.meanPowerDbfs, 'dBFS')],
    ['Peak power', formatLevel(channel.peakPowerDbfs, 'dBFS')],
    ['PAPR', formatLevel(channel.paprDb, 'dB')],
    ['99% bandwidth', band],
  ];
}

/** The figure as SVG text. */
export function drawAnalysis(title: string, analysis: Analysis, survey: Survey, clock: TrueClock): string {
  const { spectrum, spectrogram, occupiedBand } = survey;
  const { frequency, retunes, occupiedBandwidthHz } = analysis;
  if (!spectrogram || spectrum.averages === 0) {
    throw new InputError(`a plot needs at least ${MIN_SPECTRUM_SIZE} samples, not ${analysis.samples}`);
  }
  const facts = [
    analysis.channels.length > 1 && `channel ${analysis.channel}`,
    analysis.real && 'real',
    formatFrequency(analysis.sampleRate, 'S/s'),
    formatDuration(analysis.durationSeconds),
    retunes > 0 && `${retunes + 1} tunings from ${formatFrequency(frequency ?? 0)}`,
    `mean power ${formatLevel(analysis.meanPowerDbfs, 'dBFS')}`,
    `PAPR ${formatLevel(analysis.paprDb, 'dB')}`,
    occupiedBandwidthHz !== null && `99% bandwidth ${formatEstimate(occupiedBandwidthHz)}`,
  ];
  return spectrumFigure({
    title,
    subtitle: facts.filter(Boolean).join(' · '),
    sampleRateHz: clock.sampleRateHz,
    // No one frequency axis is true of several tunings.
    frequencyHz: retunes > 0 || frequency === null ? undefined : frequency + clock.tuningErrorHz,
    isReal: analysis.real,
    spectrum,
    spectrogram,
    occupiedBand,
  });
}

function formatLevel(levelDb: number | null, unit: string): string {
  return levelDb === null ? 'none' : `${levelDb.toFixed(2)} ${unit}`;
}

function formatEstimate(valueHz: number): string {
  return formatFrequency(Number(valueHz.toPrecision(4)));
}

function formatDuration(seconds: number): string {
  return seconds < 1 ? `${Number((1000 * seconds).toPrecision(4))} ms` : `${Number(seconds.toFixed(3))} s`;
}
