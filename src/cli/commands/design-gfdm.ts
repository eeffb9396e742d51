import { Command, InvalidArgumentError, Option } from 'commander';
import { assess, shortestRamp, type Candidate } from '../../design/gfdm/ramp.js';
import { meanSquareError } from '../../design/gfdm/errors.js';
import { channelGains } from '../../waveforms/gfdm/channel.js';
import { lineChart } from '../../plot/line-chart.js';
import { dbToPower, powerToDb } from '../../support/decibels.js';
import { GfdmEqualiser } from '../../waveforms/gfdm/equaliser.js';
import { FILTER_NAMES, type FilterName, type Taps } from '../../waveforms/gfdm/filters.js';
import { MAX_BLOCK_SAMPLES, MAX_SUBCARRIERS, MAX_SUBSYMBOLS } from '../../waveforms/gfdm/lattice.js';
import type { Pulse } from '../../waveforms/gfdm/pulse.js';
import { RECEIVER_NAMES } from '../../waveforms/gfdm/receivers/weights.js';
import { GFDM_KIND, type GfdmDesign } from '../../waveforms/gfdm/design.js';
import { integerArgument, numberArgument, plotOption } from '../arguments.js';
import { designerCommand, type DesignOutcome, type DesignProgress } from '../designer.js';

interface GfdmOptions {
  readonly fftSize: number;
  readonly subsymbols: number;
  readonly subcarriers?: number;
  readonly guardSubsymbols: number;
  readonly prefix?: number;
  readonly ramp?: number;
  readonly guardSubcarriers?: number;
  readonly filter: FilterName;
  readonly rollOff?: number;
  readonly halfBinShift?: boolean;
  readonly tones?: number;
  readonly channelTaps?: Taps;
  readonly snr: number;
  readonly leakageDb?: number;
}

/** The proportions of gfdm-5mhz, as shares of K. */
const USUAL = { subcarriers: 75 / 128, prefix: 36 / 128, guard: 8 / 128 };
const PLOT_POINTS = 2048;
const PLOT_FLOOR = 1e-14;

export function designGfdmCommand(): Command {
  const samples = integerArgument(0, MAX_BLOCK_SAMPLES);
  const filters = FILTER_NAMES.filter((name) => name !== 'custom' && name !== 'constant-magnitude');
  const command = new Command(GFDM_KIND)
    .description("make a GFDM pulse, and find its noise gain, its leakage and each receiver's error")
    .option('--fft-size <n>', 'K: all subcarriers, active or not', integerArgument(2, MAX_SUBCARRIERS), 128)
    .option('--subsymbols <n>', 'M: those of one block', integerArgument(1, MAX_SUBSYMBOLS), 15)
    .option('--subcarriers <n>', 'active ones (default: 75 in 128)', integerArgument(1, MAX_SUBCARRIERS))
    .option('--guard-subsymbols <n>', "left empty at the block's edge", integerArgument(0, MAX_SUBSYMBOLS), 0)
    .option('--prefix <samples>', 'length of the cyclic prefix (default: 36/128 of K)', samples)
    .option(
      '--ramp <samples>',
      'length of the ramp between blocks (default: the shortest for --leakage-db, or 0)',
      samples,
    )
    .option(
      '--guard-subcarriers <n>',
      'guard band on each side (default: K/16)',
      numberArgument(0, MAX_SUBCARRIERS),
    )
    .addOption(new Option('--filter <name>', 'the prototype filter').choices(filters).default('dirichlet'))
    .option('--roll-off <share>', 'of a raised cosine or its root', numberArgument(0, 1))
    .option('--half-bin-shift', 'sample a raised cosine between the bins, for an even M')
    .option('--tones <n>', "on each side, of Martin's filter", integerArgument(3, 4))
    .option('--channel-taps <taps>', 'a sample apart, as in 1,0.3-0.2j,0.1j (default: flat)', tapsArgument)
    .option('--snr <dB>', "at which the receivers' errors are found", numberArgument(-30, 100), 20)
    .option('--leakage-db <level>', 'the most leakage allowed, such as -60', numberArgument(-300, 0))
    .addOption(plotOption('the design'));
  return designerCommand(command, design);
}

function tapsArgument(text: string): Taps {
  const number = String.raw`(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?`;
  const complex = new RegExp(`^(?=.)([-+]?${number}(?=[-+]|$))?(?:([-+]?${number})[ij])?$`, 'i');
  const taps = text.split(',').map((tap) => {
    const parts = complex.exec(tap.trim());
    if (!parts)
      throw new InvalidArgumentError('It must be a list of complex numbers, such as 1,0.3-0.2j,0.1j.');
    return [Number(parts[1] ?? 0), Number(parts[2] ?? 0)];
  });
  const energy = taps.flat().reduce((sum, part) => sum + part ** 2, 0);
  if (!(energy > 0 && energy < Infinity))
    throw new InvalidArgumentError('The taps must be finite, and not all zero.');
  const [real, imaginary] = [0, 1].map((part) => taps.map((tap) => tap[part] / Math.sqrt(energy)));
  return { real, imaginary };
}

function design(options: GfdmOptions, onProgress: DesignProgress): DesignOutcome {
  const { fftSize, channelTaps = { real: [1] }, leakageDb: targetDb } = options;
  const guard = options.guardSubcarriers ?? USUAL.guard * fftSize;
  const settings = {
    ...options,
    subcarriers: options.subcarriers ?? Math.round(USUAL.subcarriers * fftSize),
    cyclicPrefix: options.prefix ?? Math.round(USUAL.prefix * fftSize),
    rampSamples: options.ramp,
    channel: options.filter === 'channel-matched' ? options.channelTaps : undefined,
  };
  let steps = 0;
  const chosen =
    targetDb === undefined || options.ramp !== undefined
      ? assess(settings, guard)
      : shortestRamp(settings, guard, targetDb, () => onProgress(++steps));
  const { pulse, leakageDb } = chosen;
  const { rampSamples, usedSubsymbols, periodSamples } = pulse.lattice;
  const noiseGainDb = Math.max(0, powerToDb(pulse.noiseGain));
  const efficiency = (usedSubsymbols * fftSize) / periodSamples;
  const gains = channelGains(pulse, channelTaps);
  const errorsDb = RECEIVER_NAMES.map((name) => {
    const error = meanSquareError(new GfdmEqualiser(pulse, name), gains, dbToPower(-options.snr));
    return [name, powerToDb(error)] as const;
  });
  const decibels = (levelDb: number): string => `${levelDb.toFixed(2)} dB`;
  return {
    design: designOf(pulse),
    metrics: { noiseGainDb, leakageDb, rampSamples, efficiency, receiverMseDb: Object.fromEntries(errorsDb) },
    summary: [
      ['Noise gain', decibels(noiseGainDb)],
      ['Leakage', `${decibels(leakageDb)}, beyond a guard of ${guard} subcarriers`],
      ['Ramp', `${rampSamples} samples`],
      ['Time on symbols', `${(100 * efficiency).toFixed(1)}%`],
      ...errorsDb.map(([name, levelDb]) => [`Error of ${name}`, decibels(levelDb)] as const),
    ],
    shortfall:
      leakageDb > (targetDb ?? Infinity)
        ? `the leakage is ${decibels(leakageDb)}, not ${targetDb} dB; allow more --guard-subcarriers or a longer --ramp`
        : undefined,
    figure: () => spectrumChart(chosen, options.filter),
  };
}

function designOf(pulse: Pulse): GfdmDesign {
  const samples = pulse.samples();
  const [real, imaginary] = [0, 1].map((part) => [...samples.filter((_, i) => i % 2 === part)]);
  return { fftSize: pulse.lattice.K, subsymbols: pulse.lattice.M, pulse: { real, imaginary } };
}

function spectrumChart({ pulse, density }: Candidate, filter: string): string {
  const { K, M, rampSamples } = pulse.lattice;
  const step = Math.ceil(density.length / PLOT_POINTS);
  const peak = density.reduce((most, value) => Math.max(most, value));
  const points = Array.from({ length: Math.floor(density.length / step) }, (_, i) => ({
    x: K * ((i * step) / density.length - 0.5),
    y: powerToDb(density[(i * step + density.length / 2) % density.length] / peak + PLOT_FLOOR),
  }));
  return lineChart({
    title: `GFDM, ${K} subcarriers by ${M} subsymbols`,
    xLabel: 'Frequency (subcarriers)',
    yLabel: 'Density relative to the peak (dB)',
    series: [{ label: `${filter}, ramp of ${rampSamples}`, points }],
  });
}
