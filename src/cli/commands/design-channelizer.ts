import { Command, Option } from 'commander';
import { designLowDelay, type LowDelayGoal } from '../../design/channelizer/low-delay.js';
import { measureChannelizer, type ChannelizerMetrics } from '../../design/channelizer/metrics.js';
import { exactDesign, USUAL_OVERLAP } from '../../design/channelizer/standard.js';
import { prototypeFigure } from '../../plot/prototype-figure.js';
import { InputError, requireInteger } from '../../support/errors.js';
import {
  CHANNELIZER_KIND,
  MAX_CHANNELS,
  requireDecimation,
  type ChannelizerDesign,
} from '../../transforms/channelizer/index.js';
import { integerArgument, numberArgument, plotOption } from '../arguments.js';
import { designerCommand, type DesignOutcome, type DesignProgress } from '../designer.js';
import { attenuationOption, attenuationShortfall, prototypeSummary } from '../prototype-summary.js';

interface ChannelizerOptions {
  readonly channels: number;
  readonly delay?: number;
  readonly decimation?: number;
  readonly taps?: number;
  readonly distortion?: number;
  readonly exact?: boolean;
  readonly tapsPerChannel?: number;
  readonly attenuationDb?: number;
}

const LOW_DELAY_FLAGS = ['delay', 'decimation', 'taps', 'distortion'];
const MAX_LOW_DELAY_TAPS = 1024;
const MAX_OVERLAP = 8;
/** These three follow Example 1 of Dumitrescu et al. */
const USUAL_DISTORTION = 0.003;
const SEED_SHARE_OF_ORDER = 0.8;
/** The stop band starts this many channel spacings before half a channel's rate. */
const STOP_EDGE_MARGIN = 0.05;
/** The distortion is kept only on a grid. */
const DISTORTION_TOLERANCE = 1.02;
/** With too little delay, the distortion is still kept, but the aliases are as strong as the signal. */
const LEAST_SIR_DB = 15;
const EXACT_ERROR = 1e-10;

export function designChannelizerCommand(): Command {
  const command = new Command(CHANNELIZER_KIND)
    .description(
      'the filters of a channelizer: oversampled with a chosen delay, or critically sampled and exact',
    )
    .requiredOption('--channels <n>', 'how many make up the band', integerArgument(2, MAX_CHANNELS))
    .option(
      '--delay <samples>',
      'through both sides, at the rate of the band',
      integerArgument(1, 2 * MAX_LOW_DELAY_TAPS),
    )
    .option(
      '--decimation <n>',
      "the band's rate over a channel's (default: a quarter of the channels)",
      integerArgument(1, MAX_CHANNELS),
    )
    .option(
      '--taps <n>',
      'of each filter (default: 1.2 times the delay, or more)',
      integerArgument(4, MAX_LOW_DELAY_TAPS),
    )
    .option(
      '--distortion <share>',
      `how far the gain through both sides may stray (default: ${USUAL_DISTORTION})`,
      numberArgument(1e-5, 0.1),
    )
    .addOption(new Option('--exact', 'design the critically sampled bank').conflicts(LOW_DELAY_FLAGS))
    .addOption(
      new Option('--taps-per-channel <n>', `the length of its filter (default: ${USUAL_OVERLAP})`)
        .argParser(integerArgument(1, MAX_OVERLAP))
        .conflicts(LOW_DELAY_FLAGS)
        .implies({ exact: true }),
    )
    .addOption(attenuationOption())
    .addOption(plotOption('the design'));
  return designerCommand(command, design);
}

function design(options: ChannelizerOptions, onProgress: DesignProgress): DesignOutcome {
  const { channels } = options;
  if (options.exact)
    return outcomeOf(exactDesign(channels, options.tapsPerChannel), 1 / channels, EXACT_ERROR, options);
  const goal = goalOf(options);
  let steps = 0;
  const bank = designLowDelay(goal, () => onProgress(++steps));
  return outcomeOf(bank, goal.stopEdgeTurns, DISTORTION_TOLERANCE * goal.distortion, options);
}

function goalOf(options: ChannelizerOptions): LowDelayGoal {
  const { channels, delay, decimation = Math.max(2, channels >> 2), distortion = USUAL_DISTORTION } = options;
  if (delay === undefined) throw new InputError('give the --delay to design for, or --exact');
  requireDecimation(channels, decimation);
  requireInteger('--decimation, which must oversample the channels,', decimation, 2, channels - 1);
  const taps = options.taps ?? Math.ceil(Math.max(1.2 * delay, 6 * decimation)) + 1;
  if (taps > MAX_LOW_DELAY_TAPS) {
    throw new InputError(
      `this would take ${taps} taps, and at most ${MAX_LOW_DELAY_TAPS} can be designed; give --taps, or less delay`,
    );
  }
  return {
    channels,
    decimation,
    distortion,
    delaySamples: delay,
    stopEdgeTurns: 0.5 / decimation - STOP_EDGE_MARGIN / channels,
    seedTaps: Math.floor(SEED_SHARE_OF_ORDER * (taps - 1)) + 1,
    analysisTaps: taps,
    synthesisTaps: taps,
  };
}

function outcomeOf(
  bank: ChannelizerDesign,
  stopEdgeTurns: number,
  allowedError: number,
  options: ChannelizerOptions,
): DesignOutcome {
  const { channels, decimation, exact, analysis, synthesis } = bank;
  const metrics = measureChannelizer(bank, stopEdgeTurns);
  const prototypes = Object.entries(
    exact ? { 'Both sides': analysis } : { Analysis: analysis, Synthesis: synthesis },
  );
  return {
    design: bank,
    metrics,
    summary: [
      ...prototypeSummary(metrics),
      ...(metrics.aliasing === undefined ? [] : [['Aliasing', metrics.aliasing.toExponential(1)] as const]),
      ['Peaking', `${metrics.peakingDb.toFixed(2)} dB`],
    ],
    shortfall: shortfallOf(metrics, allowedError, options),
    figure: () =>
      prototypeFigure({
        title: exact ? 'Critically sampled channelizer' : 'Low-delay channelizer',
        subtitle: `${channels} channels, decimation ${decimation}, delay ${bank.delaySamples} samples`,
        prototypes: prototypes.map(([label, taps]) => ({ label, taps: Float64Array.from(taps) })),
        spacingTurns: 1 / channels,
        stopEdgeTurns,
      }),
  };
}

function shortfallOf(
  metrics: ChannelizerMetrics,
  allowedError: number,
  options: ChannelizerOptions,
): string | undefined {
  const remedy = options.exact ? 'more --taps-per-channel' : 'more --delay or --taps, or less --decimation';
  if (!(metrics.reconstructionError <= allowedError)) {
    return `the reconstruction error is ${metrics.reconstructionError.toExponential(1)}; try shorter filters`;
  }
  if (!(metrics.sirDb >= LEAST_SIR_DB))
    return `the SIR is only ${metrics.sirDb.toFixed(1)} dB; try ${remedy}`;
  return attenuationShortfall(metrics, options, remedy);
}
