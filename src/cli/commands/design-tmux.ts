import { Command, Option } from 'commander';
import {
  designTmux,
  measureTmux,
  MOST_BANDS_WITH_CROSSTALK,
  stopEdgeTurnsOf,
  type TmuxGoal,
} from '../../design/tmux/designer.js';
import { prototypeFigure } from '../../plot/prototype-figure.js';
import { MAX_TMUX_BANDS, nyquistSamples, TMUX_SYSTEMS } from '../../transforms/transmultiplexer/bands.js';
import { MAX_TMUX_TAPS, TMUX_KIND } from '../../waveforms/tmux/design.js';
import { integerArgument, numberArgument, plotOption } from '../arguments.js';
import { designerCommand, type DesignOutcome, type DesignProgress } from '../designer.js';
import { attenuationOption, attenuationShortfall, prototypeSummary } from '../prototype-summary.js';

interface TmuxOptions extends Pick<TmuxGoal, 'system' | 'bands' | 'rollOff'> {
  readonly taps?: number;
  readonly crosstalkWeight?: number;
  readonly attenuationDb?: number;
}

const USUAL_PERIODS = 6;

export function designTmuxCommand(): Command {
  const command = new Command(TMUX_KIND)
    .description('the prototype of a real QAM or VSB transmultiplexer, and of its subband system')
    .addOption(
      new Option('--system <name>', 't1 to t3 are QAM, t4 and t5 VSB').choices(TMUX_SYSTEMS).default('t1'),
    )
    .option('--bands <n>', 'real symbol streams; even, except for t4', integerArgument(2, MAX_TMUX_BANDS), 6)
    .option(
      '--taps <n>',
      `odd, except for t3 (default: ${USUAL_PERIODS} a band, twice that for VSB, and one)`,
      integerArgument(3, MAX_TMUX_TAPS),
    )
    .option('--roll-off <share>', 'the excess bandwidth', numberArgument(0.01, 1), 0.52)
    .option(
      '--crosstalk-weight <w>',
      `beside 1 for ISI (default: 1 up to ${MOST_BANDS_WITH_CROSSTALK} bands, and then 0)`,
      numberArgument(0, 1000),
    )
    .addOption(attenuationOption())
    .addOption(plotOption('the design'));
  return designerCommand(command, design);
}

function design(options: TmuxOptions, onProgress: DesignProgress): DesignOutcome {
  const { system, bands, rollOff, crosstalkWeight = bands <= MOST_BANDS_WITH_CROSSTALK ? 1 : 0 } = options;
  const period = nyquistSamples(system, bands);
  const goal = { system, bands, rollOff, crosstalkWeight, taps: options.taps ?? USUAL_PERIODS * period + 1 };
  let iterations = 0;
  const prototype = designTmux(goal, () => onProgress(++iterations));
  const metrics = measureTmux(goal, prototype);
  return {
    design: { system, bands, prototype },
    metrics,
    summary: [
      ...prototypeSummary(metrics),
      ['ISI', `${metrics.isiDb.toFixed(1)} dB`],
      ['Crosstalk', `${metrics.crosstalkDb.toFixed(1)} dB`],
    ],
    shortfall: attenuationShortfall(metrics, options, 'more --taps or --roll-off'),
    figure: () =>
      prototypeFigure({
        title: `Transmultiplexer ${system.toUpperCase()}`,
        subtitle: `${bands} bands, ${goal.taps} taps, roll-off ${rollOff}`,
        prototypes: [{ label: 'Prototype', taps: prototype }],
        spacingTurns: 1 / period,
        stopEdgeTurns: stopEdgeTurnsOf(goal),
      }),
  };
}
