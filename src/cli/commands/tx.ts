import { Command } from 'commander';
import { loadProfile } from '../../config/profiles.js';
import { DEFAULT_MCS_NAME } from '../../link/mcs.js';
import { createTransmitter } from '../../link/packet-link.js';
import { InputError } from '../../support/errors.js';
import { InputFile } from '../../support/files.js';
import { formatFrequency } from '../../support/frequency.js';
import { forceOption, jsonOption } from '../arguments.js';
import { chooseMcs, packetBytesOption, profileOption } from '../link-options.js';
import { formatTable, Progress, report, type ReportOptions } from '../output.js';
import {
  addRadioOptions,
  allowTxOption,
  radioOption,
  usesRadio,
  type RadioOptions,
} from '../radio/options.js';
import { describeRadioReport, type RadioReport } from '../radio/report.js';
import { refuseStandardInput, runOnRadio } from '../radio/run.js';
import { formatOption, frequencyOption, rateOption } from '../recording-options.js';
import { ppmOption } from '../signal-input.js';
import { SignalOutput, type SignalOutputOptions, type WrittenRecording } from '../signal-output.js';

interface TxOptions extends Partial<SignalOutputOptions>, Partial<RadioOptions>, ReportOptions {
  readonly profile: string;
  readonly mcs: string;
  readonly packetBytes: number;
  readonly in: string;
}

interface Sent extends Partial<WrittenRecording> {
  readonly packets: number;
  readonly bytes: number;
  readonly samples: number;
  readonly sampleRate: number;
  readonly radio?: RadioReport;
}

export function txCommand(): Command {
  const command = new Command('tx')
    .description("send a file's bytes as packets, into a recording or through a radio")
    .addOption(profileOption())
    .option('--mcs <name>', 'modulation and code rate, such as 16qam-1/2', DEFAULT_MCS_NAME)
    .addOption(packetBytesOption())
    .requiredOption('--in <file>', 'the bytes to send, or - for standard input')
    .option('--out <recording>', 'the recording to write, or - for standard output')
    .addOption(formatOption())
    .addOption(rateOption())
    .addOption(frequencyOption())
    .addOption(forceOption())
    .addOption(jsonOption())
    .action(tx);
  return addRadioOptions(command, radioOption().conflicts(['out', 'format']), [allowTxOption(), ppmOption()]);
}

async function tx(options: TxOptions): Promise<void> {
  const sent = usesRadio(options) ? await sendThroughRadio(options) : sendToRecording(options);
  const { packets, bytes, samples, sampleRate, radio } = sent;
  const lines = [
    `Sent ${bytes} bytes in ${packets} packets: ${samples} samples at ${formatFrequency(sampleRate, 'S/s')}.`,
    ...(radio ? [formatTable(describeRadioReport(radio))] : []),
  ];
  report(options, sent, lines.join('\n'));
}

function sendToRecording({ out, ...options }: TxOptions): Sent {
  if (out === undefined) throw new InputError('give either --out or --radio');
  const profile = loadProfile(options.profile);
  const mcs = chooseMcs(profile, options.mcs);
  const transmitter = createTransmitter(profile);
  const input = new InputFile(options.in);
  const output = new SignalOutput({ ...options, out }, profile.waveform);
  const progress = new Progress('Sending');
  const packet = new Uint8Array(options.packetBytes);
  let packets = 0;
  let bytes = 0;
  try {
    for (let length; (length = input.read(packet)) > 0; packets++) {
      transmitter.transmit(packet.subarray(0, length), mcs, (samples) => output.write(samples));
      if (!transmitter.busy) output.endPacket();
      progress.update((bytes += length), input.sizeBytes);
    }
    transmitter.drain((samples) => output.write(samples));
    output.endPacket();
  } finally {
    progress.clear();
    input.close();
  }
  return { packets, bytes, ...output.close() };
}

async function sendThroughRadio(options: TxOptions & RadioOptions): Promise<Sent> {
  const { profile, packetBytes, in: path } = options;
  const loaded = loadProfile(profile);
  const { sampleRateHz } = loaded.waveform;
  refuseStandardInput(path);
  const input = new InputFile(path);
  input.close();
  const { block, radio, signal } = await runOnRadio(options, {
    direction: 'transmit',
    sampleRateHz,
    deviceRateHz: options.rate,
    frequencyHz: options.frequency,
    blocks: [
      { type: 'packet-file-source', path, packetBytes },
      { type: 'link-transmitter', profile, mcs: chooseMcs(loaded, options.mcs).name },
    ],
    label: 'Sending',
    progress: { done: ({ counters }) => counters.bytes, total: input.sizeBytes },
  });
  if (signal) throw new Error(`stopped by ${signal} before all was sent`);
  const { counters, itemsOut: samples } = block('link-transmitter');
  return { packets: counters.packets, bytes: counters.bytes, samples, sampleRate: sampleRateHz, radio };
}
