// The flags of the commands that use a radio, and the description of the radio that they amount to.
import { Option, type Command } from 'commander';
import type { Direction } from '../../radio/soapy/description.js';
import { InputError } from '../../support/errors.js';
import { frequencyArgument, integerArgument, numberArgument, parsedBy } from '../arguments.js';
import { channelSettingsOf } from '../impairments.js';
import { parseBand, parseDeviceArguments, parseGains } from './arguments.js';
import type { Band, DeviceArguments, Gains } from './arguments.js';

export interface RadioOptions {
  readonly radio: DeviceArguments;
  readonly gain?: Gains;
  readonly antenna?: string;
  readonly channel?: number;
  readonly bandwidth?: number;
  readonly tuningOffset?: number;
  readonly clockSource?: string;
  readonly biasTee?: boolean;
  readonly ppm?: number;
  readonly allowTx?: readonly Band[];
}

export interface LengthOptions {
  readonly duration?: number;
  readonly samples?: number;
}

/** What a command asks of its radio, beyond the radio flags. */
export interface RadioUse {
  readonly direction: Direction;
  readonly sampleRateHz: number;
  readonly deviceRateHz?: number;
  readonly frequencyHz?: number;
}

export const SIMULATED = 'simulated';
const MAX_SECONDS = 1e7;

export function radioOption(): Option {
  return new Option('--radio <args>', 'the radio, such as driver=hackrf or driver=uhd,type=b200').argParser(
    parsedBy(parseDeviceArguments),
  );
}

export function durationOption(description: string): Option {
  return new Option('--duration <seconds>', description).argParser(numberArgument(1e-6, MAX_SECONDS));
}

export function samplesOption(): Option {
  return new Option('--samples <n>', 'stop after this many samples')
    .argParser(integerArgument(1, Number.MAX_SAFE_INTEGER))
    .conflicts('duration');
}

export function allowTxOption(): Option {
  return new Option(
    '--allow-tx <lo:hi>',
    'the band that may be occupied, such as 902M:928M; repeatable',
  ).argParser((text, earlier: readonly Band[] = []) => [...earlier, parsedBy(parseBand)(text)]);
}

/** Adds `--radio`, the radio's settings and `others`. A flag that would have no effect is refused. */
export function addRadioOptions(command: Command, radio: Option, others: readonly Option[]): Command {
  const settings = settingOptions();
  // A flag that the command has already, such as --channel, serves its recordings too.
  const dependants = [...others, ...settings].filter(({ long }) =>
    command.options.every((own) => own.long !== long),
  );
  for (const option of [radio, ...dependants]) command.addOption(option.helpGroup('Radio options:'));
  return command.hook('preAction', () => {
    const { radio: chosen, ppm } = command.opts<Partial<RadioOptions>>();
    const firstGiven = (options: readonly Option[]): string | undefined =>
      options.find((option) => command.getOptionValue(option.attributeName()) !== undefined)?.long;
    const needless = firstGiven(dependants);
    if (!chosen && needless) throw new InputError(`${needless} needs --radio`);
    const setting = ppm === undefined ? firstGiven(settings) : '--ppm';
    if (chosen?.driver === SIMULATED && setting)
      throw new InputError(`the simulated radio has no ${setting}`);
  });
}

export function usesRadio<T extends Partial<RadioOptions>>(options: T): options is T & RadioOptions {
  return options.radio !== undefined;
}

/** The number of samples that the flags ask for, if they ask. */
export function lengthInSamples(
  { duration, samples }: LengthOptions,
  sampleRateHz: number,
): number | undefined {
  return duration === undefined ? samples : Math.max(1, Math.round(duration * sampleRateHz));
}

/** As a configuration would have it. The radio is named after its driver. */
export function describeRadio(options: RadioOptions, use: RadioUse): object {
  const { driver, ...given } = options.radio;
  const { direction, sampleRateHz, deviceRateHz, frequencyHz } = use;
  const common = { name: driver, driver, sampleRateHz, frequencyHz };
  if (driver === SIMULATED) {
    if (deviceRateHz !== undefined)
      throw new InputError("the simulated radio runs at the profile's rate: omit --rate");
    // Its arguments are the settings of its channel.
    return { ...common, channel: channelSettingsOf(given) };
  }
  if (frequencyHz === undefined) throw new InputError('the radio needs a centre frequency: give --frequency');
  const { serial, ...deviceArguments } = given;
  const { gain, antenna, channel, bandwidth, tuningOffset, clockSource, biasTee, ppm } = options;
  return {
    ...common,
    serial,
    arguments: deviceArguments,
    deviceRateHz,
    tuningOffsetHz: tuningOffset,
    ppm,
    clockSource,
    biasTee,
    [direction]: { ...gain, antenna, channel, bandwidthHz: bandwidth },
  };
}

function settingOptions(): Option[] {
  return [
    new Option('--gain <dB>', 'the gain, such as 30, or by stage, such as LNA=16,VGA=20').argParser(
      parsedBy(parseGains),
    ),
    new Option('--antenna <name>', 'the connector, such as RX2'),
    new Option('--channel <n>', "the device's channel, from 0").argParser(integerArgument(0, 63)),
    new Option('--bandwidth <width>', 'the width of the analogue filter').argParser(frequencyArgument),
    new Option('--tuning-offset <frequency>', 'put the oscillator this far above the centre').argParser(
      frequencyArgument,
    ),
    new Option('--clock-source <name>', 'the frequency reference, such as external'),
    new Option('--bias-tee', 'put a supply voltage on the antenna connector'),
  ];
}
