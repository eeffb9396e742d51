import { Command, Option } from 'commander';
import { PULSE_GOALS } from '../../design/fmt/goals.js';
import { DEFAULT_RESTARTS, designFmtPulse, fmtMetrics, type FmtRequest } from '../../design/fmt/index.js';
import { prototypeFigure } from '../../plot/prototype-figure.js';
import { MAX_BANK_SIZE } from '../../waveforms/filter-bank.js';
import { FMT_KIND, MAX_FMT_BLOCK_SAMPLES, type FmtDesign } from '../../waveforms/fmt/design.js';
import { integerArgument, plotOption } from '../arguments.js';
import { designerCommand, type DesignOutcome, type DesignProgress } from '../designer.js';
import { attenuationOption, attenuationShortfall, prototypeSummary } from '../prototype-summary.js';

interface FmtOptions extends Omit<FmtRequest, 'overlap'> {
  readonly overlapSymbols: number;
  readonly attenuationDb?: number;
}

const MAX_OVERLAP = 16;
const MAX_RESTARTS = 1000;

export function designFmtCommand(): Command {
  const command = new Command(FMT_KIND)
    .description('a pulse with perfect reconstruction, for FMT or oversampled OFDM')
    .addOption(
      new Option('--goal <name>', 'the least energy out of band, or the least spread in time and frequency')
        .choices(PULSE_GOALS)
        .default('energy'),
    )
    .option('--fft-size <n>', 'size of the transform', integerArgument(4, MAX_BANK_SIZE), 512)
    .option(
      '--block-samples <n>',
      'from one symbol to the next',
      integerArgument(5, MAX_FMT_BLOCK_SAMPLES),
      768,
    )
    .option('--overlap-symbols <n>', 'length of the pulse', integerArgument(1, MAX_OVERLAP), 4)
    .option(
      '--restarts <n>',
      'further starts, where there is no closed form',
      integerArgument(0, MAX_RESTARTS),
      DEFAULT_RESTARTS,
    )
    .addOption(attenuationOption())
    .addOption(plotOption('the design'));
  return designerCommand(command, design);
}

function design(options: FmtOptions, onProgress: DesignProgress): DesignOutcome {
  const { fftSize, blockSamples, goal } = options;
  let steps = 0;
  const taps = designFmtPulse({ ...options, overlap: options.overlapSymbols }, () => onProgress(++steps));
  const metrics = fmtMetrics(taps, fftSize, blockSamples);
  return {
    design: { fftSize, blockSamples, taps: [...taps] } satisfies FmtDesign,
    metrics,
    summary: [...prototypeSummary(metrics), ['Localisation', metrics.localisation.toFixed(4)]],
    shortfall: attenuationShortfall(metrics, options, 'more --overlap-symbols or --block-samples'),
    figure: () =>
      prototypeFigure({
        title: `FMT pulse, optimised for ${goal}`,
        subtitle: `FFT size ${fftSize}, blocks of ${blockSamples} samples, ${taps.length} taps`,
        prototypes: [{ label: 'Pulse', taps }],
        spacingTurns: 1 / fftSize,
        stopEdgeTurns: 1 / fftSize,
      }),
  };
}
