import { Command, Option } from 'commander';
import { readSettingsForDesign } from '../../config/profiles.js';
import { checkSettings } from '../../config/validate.js';
import { designFc } from '../../design/fc/designer.js';
import type { FcMetrics } from '../../design/fc/evaluation.js';
import { scenarioOf } from '../../design/fc/profile-scenario.js';
import {
  BAND_HZ,
  DESIGN_CASES,
  USUAL_PENALTY,
  usualBins,
  WINDOW_FORMS,
  type FcRequest,
  type WindowForms,
} from '../../design/fc/request.js';
import { InputError } from '../../support/errors.js';
import { formatFrequency } from '../../support/frequency.js';
import { FcOfdmSettings } from '../../waveforms/fc-ofdm/settings.js';
import { frequencyArgument, integerArgument, numberArgument } from '../arguments.js';
import { designerCommand, type DesignOutcome, type DesignProgress } from '../designer.js';

interface FcOptions extends Partial<WindowForms> {
  readonly profile?: string;
  readonly spacing?: number;
  readonly fftSize?: number;
  readonly subcarriers?: number;
  readonly prefix?: number;
  readonly longSize?: number;
  readonly overlapSamples?: number;
  readonly shortSize?: number;
  readonly case: keyof typeof DESIGN_CASES;
  readonly scrDb: number;
  readonly guard: number;
  readonly early?: number[];
  readonly equaliser: boolean;
  readonly passbandBins?: number;
  readonly transitionBins?: number;
  readonly penalty: number;
}

const count = integerArgument(0, 65536);

export function designFcCommand(): Command {
  const command = new Command('fc')
    .description('optimise the windows of an FC-F-OFDM subband')
    .option('--profile <name or file>', 'an fc-ofdm profile, whose settings the next seven flags replace')
    .option('--spacing <frequency>', 'subcarrier spacing (default: 15k)', frequencyArgument)
    .option('--fft-size <n>', 'OFDM size at the output rate', count)
    .option('--subcarriers <n>', 'active subcarriers', count)
    .option('--prefix <samples>', 'cyclic prefix at the output rate (default: the normal one of NR)', count)
    .option('--long-size <n>', 'N, the long transform', count)
    .option('--overlap-samples <n>', 'samples that each long block shares with the next', count)
    .option('--short-size <n>', "L, the subband's transform (default: the long size)", count)
    .addOption(
      new Option('--case <case>', 'the time windows: none, synthesis, symbol, both, both as series')
        .choices(Object.keys(DESIGN_CASES))
        .default('I'),
    )
    .addOption(new Option('--symbol-window <form>', "replaces the case's choice").choices(WINDOW_FORMS))
    .addOption(new Option('--synthesis-window <form>', "replaces the case's choice").choices(WINDOW_FORMS))
    .option('--scr-db <level>', 'limit on every 180 kHz of the stop band', numberArgument(-100, -10), -50)
    .option('--guard <frequency>', 'from the allocation to the stop band', frequencyArgument, BAND_HZ)
    .option(
      '--early <samples,...>',
      "how long before the prefix ends receivers' windows start (default: half the prefix)",
      (text) => text.split(',').map(count),
    )
    .option('--no-equaliser', 'count passband ripple as error')
    .option('--passband-bins <n>', 'weights stay 1 this far from the centre (default: the allocation)', count)
    .option('--transition-bins <n>', 'free weights on each side (default: the guard and 180 kHz)', count)
    .option(
      '--penalty <weight>',
      'keeps the windows near the plain ones',
      numberArgument(0, 1),
      USUAL_PENALTY,
    );
  return designerCommand(command, design);
}

function design(options: FcOptions, onProgress: DesignProgress): DesignOutcome {
  const request = requestOf(options);
  let iterations = 0;
  const { design, metrics, reached } = designFc(request, () => onProgress(++iterations));
  const shortfall =
    `the stop band is at ${decibels(metrics.stopBandDb)}, not ${decibels(request.scrDb)}; ` +
    'try more overlap, a wider guard or transition, or a synthesis window';
  return {
    design,
    metrics,
    summary: summarise(metrics, request),
    shortfall: reached ? undefined : shortfall,
  };
}

function requestOf(options: FcOptions): FcRequest {
  const usual = scenarioOf(settingsOf(options));
  const scenario = {
    ...usual,
    earlySamples: options.early ?? usual.earlySamples,
    equalised: options.equaliser,
    guardHz: options.guard,
  };
  const forms = DESIGN_CASES[options.case];
  return {
    ...scenario,
    ...usualBins(scenario, options),
    symbolWindow: options.symbolWindow ?? forms.symbolWindow,
    synthesisWindow: options.synthesisWindow ?? forms.synthesisWindow,
    scrDb: options.scrDb,
    penalty: options.penalty,
  };
}

function settingsOf(options: FcOptions): FcOfdmSettings {
  const { profile, spacing, prefix, fftSize, subcarriers, longSize, overlapSamples, shortSize } = options;
  if (profile === undefined && [fftSize, subcarriers, longSize, overlapSamples].includes(undefined)) {
    throw new InputError(
      'give --profile, or all of --fft-size, --subcarriers, --long-size and --overlap-samples',
    );
  }
  const flags = {
    subcarrierSpacingHz: spacing,
    cyclicPrefix: prefix,
    fftSize,
    subcarriers,
    longSize,
    overlapSamples,
    shortSize,
  };
  const given = Object.entries(flags).filter(([, value]) => value !== undefined);
  const inherited = profile === undefined ? {} : readSettingsForDesign(profile, 'fc-ofdm');
  return checkSettings(FcOfdmSettings, { ...inherited, ...Object.fromEntries(given) }, 'the waveform');
}

function summarise(metrics: FcMetrics, { guardHz }: FcRequest): [string, string][] {
  return [
    ...metrics.errors.map(({ earlySamples, mseDb, edgeMseDb }): [string, string] => [
      `MSE, ${earlySamples} samples early`,
      `${decibels(mseDb)}, and ${decibels(edgeMseDb)} at the edges`,
    ]),
    ['Ripple', `${metrics.rippleDb.toFixed(2)} dB`],
    ['SCR', `${decibels(metrics.lowerScrDb)} below, ${decibels(metrics.upperScrDb)} above`],
    [`Worst band past ${formatFrequency(guardHz)}`, decibels(metrics.stopBandDb)],
    ['Peak of the windows', metrics.windowPeak.toFixed(2)],
  ];
}

function decibels(levelDb: number): string {
  return `${levelDb.toFixed(1)} dB`;
}
