import { Command, Option } from 'commander';
import { loadProfile } from '../../config/profiles.js';
import type { AnyLinkProfile } from '../../link/settings.js';
import { InputError } from '../../support/errors.js';
import { checkOutputPath, OutputFile, type OutputOptions } from '../../support/files.js';
import { forceOption, integerArgument, jsonOption } from '../arguments.js';
import { profileOption } from '../link-options.js';
import { formatTable, report, warn, type ReportOptions } from '../output.js';
import { fileReceiver } from '../radio/file-receiver.js';
import {
  addRadioOptions,
  durationOption,
  lengthInSamples,
  radioOption,
  usesRadio,
} from '../radio/options.js';
import type { RadioOptions } from '../radio/options.js';
import { describeRadioReport, type RadioReport } from '../radio/report.js';
import { runOnRadio } from '../radio/run.js';
import { limitTo } from '../../blocks/sample-limit.js';
import { Reception, type ReceptionSummary } from '../reception.js';
import { channelOption, formatOption, frequencyOption, rateOption } from '../recording-options.js';
import { ppmOption, SignalInput, type SignalInputOptions } from '../signal-input.js';

interface RxOptions extends Partial<SignalInputOptions>, Partial<RadioOptions>, OutputOptions, ReportOptions {
  readonly profile: string;
  readonly out: string;
  readonly duration?: number;
  readonly packets?: number;
}

type Received = ReceptionSummary & { readonly radio?: RadioReport };

export function rxCommand(): Command {
  const command = new Command('rx')
    .description("find the packets in a recording or on a radio, and write the good ones' bytes in order")
    .addOption(profileOption())
    .option('--in <recording>', 'the recording to read, or - for standard input')
    .requiredOption('--out <file>', 'where the bytes go')
    .addOption(formatOption())
    .addOption(rateOption())
    .addOption(frequencyOption())
    .addOption(channelOption('the channel to read, of the recording or the radio, from 0'))
    .addOption(ppmOption())
    .addOption(forceOption())
    .addOption(jsonOption())
    .action(rx);
  return addRadioOptions(command, radioOption().conflicts(['in', 'format']), [
    durationOption('stop after this much signal (default: at Ctrl-C)'),
    new Option('--packets <n>', 'stop after this many good packets').argParser(
      integerArgument(1, Number.MAX_SAFE_INTEGER),
    ),
  ]);
}

async function rx(options: RxOptions): Promise<void> {
  const profile = loadProfile(options.profile);
  const received: Received = usesRadio(options)
    ? await receiveFromRadio(options, profile)
    : receiveFromRecording(options, profile);
  const { packets, bytes, crcErrors, headerErrors, unknownFrames, missingPackets, snrDb, cfoHz, radio } =
    received;
  if (unknownFrames > 0) warn(`${unknownFrames} frames are of a newer format; upgrade Waveloom to read them`);
  if (crcErrors + headerErrors + missingPackets > 0) {
    warn(`packets were lost, so ${options.out} is not all that was sent`);
  } else if (packets + unknownFrames === 0) {
    const suspects = radio ? 'the frequency and the gain' : 'the sample rate and the format';
    warn(`no ${profile.name} frame was found; check the profile, ${suspects}`);
  }
  const text = formatTable([
    ['Packets', `${packets} (${bytes} bytes)`],
    ['CRC errors', String(crcErrors)],
    ['Header errors', String(headerErrors)],
    ['Missing in sequence', String(missingPackets)],
    ['SNR', Number.isNaN(snrDb) ? 'unknown' : `${snrDb.toFixed(1)} dB`],
    ['Frequency offset', Number.isNaN(cfoHz) ? 'unknown' : `${Math.round(cfoHz)} Hz`],
    ...(radio ? describeRadioReport(radio) : []),
  ]);
  report(options, received, text);
}

function receiveFromRecording({ in: path, ...options }: RxOptions, profile: AnyLinkProfile): Received {
  if (path === undefined) throw new InputError('give either --in or --radio');
  const reception = new Reception(profile, (payload) => output.write(payload));
  const { receiver } = reception;
  const input = new SignalInput({ ...options, in: path }, profile.waveform, (samples) =>
    receiver.push(samples),
  );
  const output = new OutputFile(options.out, options);
  input.run('Receiving');
  receiver.flush();
  output.close();
  return reception.summary;
}

async function receiveFromRadio(
  options: RxOptions & RadioOptions,
  { waveform }: AnyLinkProfile,
): Promise<Received> {
  const { profile, out: path, force: overwrite, packets } = options;
  checkOutputPath(path, options);
  const total = lengthInSamples(options, waveform.sampleRateHz);
  const { block, radio } = await runOnRadio(options, {
    direction: 'receive',
    sampleRateHz: waveform.sampleRateHz,
    deviceRateHz: options.rate,
    frequencyHz: options.frequency,
    blocks: [...limitTo(total), { type: fileReceiver.name, profile, path, overwrite, packets }],
    outputs: [path],
    label: 'Receiving',
    progress: { done: ({ itemsOut }) => itemsOut, total },
  });
  const { counters, gauges } = block(fileReceiver.name);
  const { snrDb = NaN, cfoHz = NaN } = gauges;
  return { ...(counters as ReceptionSummary), snrDb, cfoHz, radio };
}
