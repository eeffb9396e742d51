import { Command, Option } from 'commander';
import { PASSBAND } from '../../config/channel-bank.js';
import { MAX_CHANNELS } from '../../transforms/channelizer/index.js';
import { forceOption, integerArgument, jsonOption, numberArgument } from '../arguments.js';
import { join } from '../channelize/join.js';
import { split, type SplitOptions } from '../channelize/split.js';
import { channelOption, formatOption, frequencyOption, rateOption } from '../recording-options.js';

/** The folder records all of these. */
const SPLIT_ONLY = [
  'channels',
  'decimation',
  'passband',
  'exact',
  'design',
  'edgeAtCentre',
  'rate',
  'frequency',
  'channel',
];

export function channelizeCommand(): Command {
  return new Command('channelize')
    .description('split a recording into equal channels, or join them again')
    .argument('<recording>', 'the recording; with --join, the folder of channels')
    .requiredOption('--out <folder>', 'where the channels go; with --join, the recording to write')
    .option('--channels <n>', 'how many make up the band', integerArgument(2, MAX_CHANNELS))
    .option(
      '--decimation <n>',
      "the recording's rate over a channel's (default: half the channels)",
      integerArgument(1, MAX_CHANNELS),
    )
    .option(
      '--passband <share>',
      `how much of a channel is flat (default: ${PASSBAND.usual})`,
      numberArgument(PASSBAND.lowest, PASSBAND.highest),
    )
    .option('--exact', 'use the critically sampled bank, which reconstructs exactly')
    .option('--design <file.json>', 'use a bank from "waveloom design channelizer", such as one of low delay')
    .option('--edge-at-centre', "put the recording's centre between two channels, not in the middle of one")
    .option('--select <list>', 'only these channels, such as 3,4,9; 0 is the lowest in frequency', (text) =>
      text.split(',').map(integerArgument(0, MAX_CHANNELS - 1)),
    )
    .addOption(new Option('--join', 'put a folder of channels together again').conflicts(SPLIT_ONLY))
    .addOption(formatOption())
    .addOption(rateOption())
    .addOption(frequencyOption())
    .addOption(channelOption('the channel to read, of a recording that has several'))
    .addOption(forceOption())
    .addOption(jsonOption())
    .action((path: string, options: SplitOptions & { join?: boolean }) =>
      (options.join ? join : split)(path, options),
    );
}
