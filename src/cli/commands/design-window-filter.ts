import { Command, Option } from 'commander';
import { designWindowFilter, MAX_SNR_LOSS_DB, RIPPLE_RANGE_DB } from '../../design/window-filter/index.js';
import { wolaEmissionDb } from '../../design/window-filter/metrics.js';
import { InputError } from '../../support/errors.js';
import {
  MAX_DESIGN_FFT_SIZE,
  MAX_DESIGN_TAPS,
  WINDOW_FILTER_KIND,
} from '../../waveforms/window-filter/design.js';
import { integerArgument, numberArgument } from '../arguments.js';
import { designerCommand, type DesignOutcome, type DesignProgress } from '../designer.js';

interface WindowFilterOptions {
  readonly method: 'joint' | 'filter' | 'window';
  readonly fftSize: number;
  readonly subcarriers: number;
  readonly prefix: number;
  readonly guardSubcarriers: number;
  readonly taps?: number;
  readonly rippleDb?: number;
  readonly snrLossDb?: number;
  readonly emissionDb?: number;
}

const DEFAULT_TAPS = 17;
const DEFAULT_RIPPLE_DB = 0.5;
const DEFAULT_SNR_LOSS_DB = { joint: 0.5, filter: 0, window: 1.2 };
/** Turning an autocorrelation into taps moves the ripple a little. */
const LIMIT_TOLERANCE_DB = 0.02;

export function designWindowFilterCommand(): Command {
  const size = (lowest: number): ((text: string) => number) => integerArgument(lowest, MAX_DESIGN_FFT_SIZE);
  const command = new Command(WINDOW_FILTER_KIND)
    .description('a window and a short filter for CP-OFDM, with the least emission beyond a guard band')
    .addOption(
      new Option('--method <name>', 'design both, or only one')
        .choices(['joint', 'filter', 'window'])
        .default('joint'),
    )
    .option('--fft-size <n>', 'size of the transform', size(4), 128)
    .option('--subcarriers <n>', 'active subcarriers', size(1), 12)
    .option('--prefix <samples>', 'length of the shortest cyclic prefix', size(0), 32)
    .option('--guard-subcarriers <n>', 'guard band on each side', numberArgument(0, MAX_DESIGN_FFT_SIZE), 3.5)
    .option(
      '--taps <n>',
      `length of the filter (default: ${DEFAULT_TAPS})`,
      integerArgument(2, MAX_DESIGN_TAPS),
    )
    .option(
      '--ripple-db <level>',
      `how far the filter's gain at a subcarrier may stray (default: ${DEFAULT_RIPPLE_DB})`,
      numberArgument(...RIPPLE_RANGE_DB),
    )
    .option(
      '--snr-loss-db <level>',
      `what the window may cost (default: ${DEFAULT_SNR_LOSS_DB.joint}, or ${DEFAULT_SNR_LOSS_DB.window} for a window alone)`,
      numberArgument(0.001, MAX_SNR_LOSS_DB),
    )
    .option(
      '--emission-db <level>',
      'fail unless the emission is at most this, such as -60',
      numberArgument(-300, 0),
    );
  return designerCommand(command, design);
}

function design(options: WindowFilterOptions, onProgress: DesignProgress): DesignOutcome {
  const { method, emissionDb: targetDb = Infinity } = options;
  if (method === 'window' && (options.taps ?? options.rippleDb) !== undefined) {
    throw new InputError('--method window makes no filter, so it takes no --taps or --ripple-db');
  }
  if (method === 'filter' && options.snrLossDb !== undefined) {
    throw new InputError('--method filter makes no window, so it takes no --snr-loss-db');
  }
  const goal = {
    fftSize: options.fftSize,
    subcarriers: options.subcarriers,
    prefixSamples: options.prefix,
    guardSubcarriers: options.guardSubcarriers,
    taps: method === 'window' ? 1 : (options.taps ?? DEFAULT_TAPS),
    rippleDb: options.rippleDb ?? DEFAULT_RIPPLE_DB,
    snrLossDb: options.snrLossDb ?? DEFAULT_SNR_LOSS_DB[method],
  };
  let passes = 0;
  const { design, metrics, rounds } = designWindowFilter(goal, () => onProgress(++passes));
  const plainEmissionDb = wolaEmissionDb(goal, 0);
  const decibels = (levelDb: number): string => `${levelDb.toFixed(2)} dB`;

  let shortfall: string | undefined;
  if (
    !(Math.max(metrics.rippleDb - goal.rippleDb, metrics.snrLossDb - goal.snrLossDb) <= LIMIT_TOLERANCE_DB)
  ) {
    shortfall =
      'the limits on ripple and SNR loss could not be kept; try fewer --taps or --guard-subcarriers';
  } else if (!(metrics.emissionDb <= targetDb)) {
    shortfall =
      `the emission is ${decibels(metrics.emissionDb)}, not ${decibels(targetDb)}; ` +
      'allow more --guard-subcarriers, --taps, --ripple-db or --snr-loss-db';
  }
  return {
    design,
    metrics: { ...metrics, plainEmissionDb, rounds },
    summary: [
      ['Emission', `${decibels(metrics.emissionDb)} (plain OFDM: ${decibels(plainEmissionDb)})`],
      ['Ripple', decibels(metrics.rippleDb)],
      ['SNR loss', decibels(metrics.snrLossDb)],
      ['Rounds', String(rounds)],
    ],
    shortfall,
  };
}
