import { Command, Option } from 'commander';
import {
  designTransmux,
  MAX_CHANNEL_SIZE,
  MAX_CHANNELS,
  measuredMseDb,
  rootRaisedCosineDesign,
  type TransmuxRequest,
} from '../../design/fc-tmux/designer.js';
import { InputError } from '../../support/errors.js';
import { CHANNEL_KINDS } from '../../transforms/fast-convolution/transmultiplexer.js';
import { integerArgument, numberArgument } from '../arguments.js';
import { designerCommand, type DesignOutcome, type DesignProgress } from '../designer.js';

interface TmuxOptions extends Partial<Omit<TransmuxRequest, 'overlap'>> {
  readonly overlapSamples?: number;
  readonly kind: TransmuxRequest['kind'];
  readonly size: number;
  readonly mseDb?: number;
}

/** A wider group of OQAM channels is at most 0.4 dB worse. Single carriers meet only their neighbours. */
const USUAL_CHANNELS = { oqam: 64, 'single-carrier': 3 };

export function designFcTmuxCommand(): Command {
  const bins = integerArgument(1, MAX_CHANNEL_SIZE);
  const command = new Command('fc-tmux')
    .description('optimise the weights of OQAM, FMT or single-carrier channels in an FC transmultiplexer')
    .addOption(
      new Option('--kind <kind>', 'FMT is a group of single carriers').choices(CHANNEL_KINDS).default('oqam'),
    )
    .requiredOption('--size <n>', "L, a channel's transform: twice its symbol rate, in bins", bins)
    .option('--overlap-samples <n>', "the bank's overlap at the rate of a channel (default: L/2)", bins)
    .option('--roll-off <share>', 'of a single carrier; that of OQAM is 1', numberArgument(0, 1))
    .option('--spacing-bins <n>', 'between channels (default: as close as the roll-off allows)', bins)
    .option(
      '--channels <n>',
      'in the group (default: 64 of OQAM, 3 carriers)',
      integerArgument(3, MAX_CHANNELS),
    )
    .option('--mse-db <level>', 'fail if the error is above this', numberArgument(-200, 0));
  return designerCommand(command, design);
}

function design(options: TmuxOptions, onProgress: DesignProgress): DesignOutcome {
  const request = requestOf(options);
  let iterations = 0;
  const design = designTransmux(request, () => onProgress(++iterations));
  const mseDb = measuredMseDb(design);
  const rootRaisedCosineMseDb = measuredMseDb(rootRaisedCosineDesign(request));
  return {
    design,
    metrics: { mseDb, rootRaisedCosineMseDb },
    summary: [
      ['MSE', `${mseDb.toFixed(1)} dB`],
      ['MSE of a root raised cosine', `${rootRaisedCosineMseDb.toFixed(1)} dB`],
    ],
    shortfall:
      mseDb > (options.mseDb ?? Infinity)
        ? `the MSE is ${mseDb.toFixed(1)} dB, not ${options.mseDb} dB; try more overlap or a larger size`
        : undefined,
  };
}

function requestOf(options: TmuxOptions): TransmuxRequest {
  const { kind, size, overlapSamples: overlap = size >> 1, channels = USUAL_CHANNELS[kind] } = options;
  const rollOff = options.rollOff ?? (kind === 'oqam' ? 1 : undefined);
  if (rollOff === undefined) throw new InputError('a single carrier needs a --roll-off');
  const closestBins = kind === 'oqam' ? size / 2 : Math.floor(((1 + rollOff) * size) / 2) + 1;
  const spacingBins = options.spacingBins ?? Math.min(closestBins, size);
  return { kind, size, overlap, spacingBins, channels, rollOff };
}
