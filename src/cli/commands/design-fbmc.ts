import { Command, Option } from 'commander';
import { oqamMetrics } from '../../design/fbmc/metrics.js';
import { designTwoPhasePulse, TWO_PHASE_OVERLAPS } from '../../design/fbmc/two-phase.js';
import { designZakPulse, type ZakRequest } from '../../design/fbmc/zak.js';
import { prototypeFigure } from '../../plot/prototype-figure.js';
import { InputError, requireInteger } from '../../support/errors.js';
import { FBMC_KIND, type FbmcDesign } from '../../waveforms/fbmc/design.js';
import { requireEvenSize } from '../../waveforms/fbmc/index.js';
import { oqamPulses } from '../../waveforms/fbmc/pulses.js';
import { DEFAULT_OVERLAP, PHYDYAS_OVERLAPS, phydyasPulse } from '../../waveforms/phydyas.js';
import { MAX_BANK_SIZE, MAX_PULSE_TAPS } from '../../waveforms/filter-bank.js';
import { integerArgument, numberArgument, plotOption } from '../arguments.js';
import { designerCommand, type DesignOutcome, type DesignProgress } from '../designer.js';
import { attenuationOption, attenuationShortfall, prototypeSummary } from '../prototype-summary.js';

const METHODS = ['zak-gaussian', 'zak-low-pass', 'two-phase', 'phydyas'] as const;

interface FbmcOptions {
  readonly method: (typeof METHODS)[number];
  readonly fftSize: number;
  readonly overlapSymbols?: number;
  readonly ripple?: number;
  readonly attenuationDb?: number;
}

/** The filter that it starts from fills only half of the pulse. */
const LOW_PASS_OVERLAP = 8;
const DEFAULT_RIPPLE = 6e-4;

export function designFbmcCommand(): Command {
  const command = new Command(FBMC_KIND)
    .description('a pulse for FBMC/OQAM')
    .addOption(
      new Option('--method <name>', 'zak-gaussian is compact in time, and the others narrow in frequency')
        .choices(METHODS)
        .default('zak-gaussian'),
    )
    .option('--fft-size <n>', 'size of the transform; even', integerArgument(4, MAX_BANK_SIZE), 512)
    .option(
      '--overlap-symbols <n>',
      `length of the pulse (default: ${DEFAULT_OVERLAP}, or ${LOW_PASS_OVERLAP} for zak-low-pass)`,
      numberArgument(1, MAX_PULSE_TAPS / MAX_BANK_SIZE),
    )
    .option(
      '--ripple <share>',
      `for two-phase: more buys attenuation with SIR (default: ${DEFAULT_RIPPLE})`,
      numberArgument(1e-5, 0.05),
    )
    .addOption(attenuationOption())
    .addOption(plotOption('the design'));
  return designerCommand(command, design);
}

function design(options: FbmcOptions, onProgress: DesignProgress): DesignOutcome {
  const { method, fftSize } = options;
  let passes = 0;
  const pulses = oqamPulses(
    pulseOf(options, () => onProgress(++passes)),
    fftSize,
  );
  const metrics = oqamMetrics(pulses, fftSize);
  const alternating = pulses.odd !== undefined;
  return {
    design: { fftSize, taps: [...pulses.even] } satisfies FbmcDesign,
    metrics: { ...metrics, alternating },
    summary: [
      ...prototypeSummary(metrics),
      ['Odd subcarriers', alternating ? 'the pulse reversed' : 'the same pulse'],
    ],
    shortfall: attenuationShortfall(metrics, options, 'more --overlap-symbols or another --method'),
    figure: () =>
      prototypeFigure({
        title: `FBMC/OQAM pulse: ${method}`,
        subtitle: `FFT size ${fftSize}, ${pulses.even.length} taps, SIR ${metrics.sirDb.toFixed(1)} dB`,
        prototypes: [{ label: 'Pulse', taps: pulses.even }],
        spacingTurns: 1 / fftSize,
        stopEdgeTurns: 1 / fftSize,
      }),
  };
}

function pulseOf(options: FbmcOptions, onPass: () => void): Float64Array {
  const {
    method,
    fftSize,
    ripple,
    overlapSymbols: overlap = method === 'zak-low-pass' ? LOW_PASS_OVERLAP : DEFAULT_OVERLAP,
  } = options;
  requireEvenSize(fftSize);
  if (ripple !== undefined && method !== 'two-phase')
    throw new InputError('only --method two-phase takes a --ripple');
  const zak = (start: ZakRequest['start']): Float64Array =>
    designZakPulse({ fftSize, length: Math.round(overlap * fftSize), start });
  switch (method) {
    case 'zak-gaussian':
      return zak('gaussian');
    case 'zak-low-pass':
      return zak('low-pass');
    case 'two-phase':
      requireInteger('the --overlap-symbols of two-phase', overlap, ...TWO_PHASE_OVERLAPS);
      return designTwoPhasePulse({ fftSize, overlap, ripple: ripple ?? DEFAULT_RIPPLE }, onPass);
    case 'phydyas':
      requireInteger('the --overlap-symbols of phydyas', overlap, ...PHYDYAS_OVERLAPS);
      return phydyasPulse(fftSize, overlap);
  }
}
