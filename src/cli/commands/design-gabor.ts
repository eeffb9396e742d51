import { Command, Option } from 'commander';
import { designDual, designTight } from '../../design/gabor/designer.js';
import { windowMetrics } from '../../design/gabor/metrics.js';
import { PRIOR_NAMES, type PriorWeights } from '../../design/gabor/priors.js';
import { prototypeFigure } from '../../plot/prototype-figure.js';
import { InputError } from '../../support/errors.js';
import { quote, suggestName } from '../../support/names.js';
import { dualityError, FIR_WINDOW_NAMES, firWindow } from '../../transforms/gabor/index.js';
import { resizeWindow, streamBounds, type FirWindowName } from '../../transforms/gabor/index.js';
import { checkOverlap, GABOR_KIND, MAX_DESIGN_LENGTH } from '../../transforms/gabor/window-pair.js';
import { MAX_DUALITY_ERROR, tapsOf, windowPair } from '../../transforms/gabor/window-pair.js';
import { integerArgument, numberArgument, parsedBy, plotOption } from '../arguments.js';
import { designerCommand, type DesignOutcome, type DesignProgress } from '../designer.js';

interface GaborOptions {
  readonly channels: number;
  readonly hop?: number;
  readonly window: FirWindowName;
  readonly windowSamples?: number;
  readonly tight?: boolean;
  readonly length?: number;
  readonly prior?: PriorWeights;
}

/** Beyond this ratio of the bounds, rounding alone spoils the inverse. */
const WORST_CONDITION = 1e10;
/** The default length of the result, in windows, where the window is longer than the DFT. */
const LONG_WINDOW_SPREAD = 3;

export function designGaborCommand(): Command {
  const size = integerArgument(1, MAX_DESIGN_LENGTH);
  const command = new Command(GABOR_KIND)
    .description('a dual or tight window for a Gabor transform, with the frame bounds')
    .option('--channels <n>', 'size of the DFT', size, 1024)
    .option('--hop <samples>', 'from one frame to the next (default: a quarter of the channels)', size)
    .addOption(
      new Option('--window <name>', 'the analysis window').choices(FIR_WINDOW_NAMES).default('nuttall'),
    )
    .option('--window-samples <n>', 'its length (default: the channels)', size)
    .option(
      '--length <samples>',
      `of the result (default: the window's, or ${LONG_WINDOW_SPREAD} times that if it exceeds the channels)`,
      size,
    )
    .addOption(new Option('--tight', 'make one window for both sides, and not a dual').conflicts('prior'))
    .option(
      '--prior <name[=weight],...>',
      `costs for the dual to keep low, in place of its norm: ${PRIOR_NAMES.join(', ')}`,
      (text: string, earlier?: PriorWeights) =>
        Object.assign({}, earlier, ...text.split(',').map(parsedBy(parsePrior))) as PriorWeights,
    )
    .addOption(plotOption('the design'));
  return designerCommand(command, design);
}

function parsePrior(text: string): PriorWeights {
  const [name, weight = '1'] = text.trim().split(/=(.*)/s);
  if (PRIOR_NAMES.some((known) => known === name)) return { [name]: numberArgument(1e-9, 1e9)(weight) };
  throw new InputError(
    `${quote(name)} is no prior${suggestName(name, PRIOR_NAMES)}: use ${PRIOR_NAMES.join(', ')}`,
  );
}

function design(options: GaborOptions, onProgress: DesignProgress): DesignOutcome {
  const { channels, hop = Math.ceil(channels / 4), windowSamples = channels, tight = false } = options;
  const usualLength = windowSamples * (windowSamples > channels ? LONG_WINDOW_SPREAD : 1);
  const { length = Math.min(usualLength, MAX_DESIGN_LENGTH) } = options;
  const lattice = { hop, channels };
  checkOverlap(lattice, Math.max(length, windowSamples));

  const window = firWindow(options.window, windowSamples);
  const { lower, upper } = streamBounds(window, lattice);
  if (!(upper < WORST_CONDITION * lower)) {
    throw new InputError(
      'this window loses part of the signal on this lattice, so nothing can invert it; try a shorter --hop or another --window-samples',
    );
  }
  const goal = { window, lattice, length, priors: options.prior, onProgress };
  const synthesis = tight ? designTight(goal) : designDual(goal);
  const analysis = tight ? synthesis : window;
  const error = dualityError(analysis, synthesis, lattice);
  const own = streamBounds(synthesis, lattice);
  const metrics = windowMetrics(synthesis);
  const [name, title] = tight ? ['tight', 'Tight'] : ['dual', 'Dual'];
  const described = `${options.window}, ${windowSamples} samples; hop ${hop}, ${channels} channels`;
  return {
    design: windowPair(lattice, analysis, synthesis),
    metrics: {
      lowerBound: lower,
      upperBound: upper,
      boundRatio: upper / lower,
      resultBoundRatio: own.upper / own.lower,
      redundancy: channels / hop,
      length,
      dualityError: error,
      ...metrics,
    },
    summary: [
      ['Window', described],
      [
        'Frame bounds',
        `${lower.toPrecision(6)} to ${upper.toPrecision(6)}, a ratio of ${(upper / lower).toPrecision(5)}`,
      ],
      [`${title} window`, `${length} samples, with a ratio of ${(own.upper / own.lower).toPrecision(5)}`],
      ['Duality error', error.toExponential(1)],
      ['Main lobe', `${((metrics.mainLobePercent / 100) * channels).toFixed(2)} channels`],
      ['Side lobes', `${(-metrics.sidelobeAttenuationDb).toFixed(1)} dB`],
    ],
    shortfall:
      error <= MAX_DUALITY_ERROR
        ? undefined
        : `no ${name} window of ${length} samples was found; allow a greater --length`,
    figure: () =>
      prototypeFigure({
        title: `${title} Gabor window`,
        subtitle: described,
        prototypes: [
          { label: options.window, taps: tapsOf(resizeWindow(window, Math.max(length, windowSamples))) },
          { label: name, taps: tapsOf(resizeWindow(synthesis, Math.max(length, windowSamples))) },
        ],
        spacingTurns: 1 / channels,
        stopEdgeTurns: Math.min(0.25, windowMetrics(window).mainLobePercent / 200),
      }),
  };
}
