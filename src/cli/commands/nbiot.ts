import { Command, Option } from 'commander';
import { loadGrant } from '../../config/grants.js';
import { complexCount } from '../../dsp/complex.js';
import { BurstModulator } from '../../link/nbiot/burst-modulator.js';
import { GrantDecoder, type AckReading, type DataReading } from '../../link/nbiot/grant-decoder.js';
import { waveformOfGrant } from '../../link/nbiot/grant.js';
import { Npusch } from '../../link/nbiot/npusch.js';
import { openRecording } from '../../recording/index.js';
import { inContext, InputError } from '../../support/errors.js';
import { NBIOT_RATE_HZ } from '../../waveforms/nbiot/tone-grid.js';
import { forceOption, jsonOption, parsedBy } from '../arguments.js';
import {
  addEmissionOptions,
  judgeEmission,
  loadNbiotProfile,
  type EmissionOptions,
} from '../nbiot-emission.js';
import { formatTable, report, type ReportOptions } from '../output.js';
import {
  channelOption,
  formatOption,
  frequencyOption,
  rateOption,
  recordingHints,
} from '../recording-options.js';
import type { RecordingOptions } from '../recording-options.js';
import { ppmOption, readToEnd, trueClockOf } from '../signal-input.js';
import { SignalOutput, type SignalOutputOptions } from '../signal-output.js';

interface EncodeOptions extends SignalOutputOptions, ReportOptions {
  readonly grant: string;
  readonly payloadHex: Uint8Array;
  readonly profile?: string;
}

interface DecodeOptions extends RecordingOptions, ReportOptions {
  readonly grant: string;
  readonly ppm?: number;
}

export function nbiotCommand(): Command {
  const nbiot = new Command('nbiot')
    .description('make, read and check NB-IoT uplink transmissions')
    .exitOverride();
  const encodeCommand = new Command('encode')
    .description('write one NPUSCH transmission')
    .addOption(grantOption())
    .requiredOption(
      '--payload-hex <digits>',
      'the transport block, or for format 2, 01 or 00',
      parsedBy(parseHex),
    )
    .requiredOption('--out <recording>', 'the recording to write')
    .option('--profile <name or file>', 'use the filter and the tables of this NB-IoT profile')
    .addOption(forceOption())
    .action(encode);
  const decodeCommand = new Command('decode')
    .description('read one NPUSCH transmission from a recording')
    .argument('<recording>', 'at any sample rate, or - for standard input')
    .addOption(grantOption())
    .addOption(channelOption())
    .addOption(ppmOption())
    .action(decode);
  const checkCommand = addEmissionOptions(new Command('check'))
    .description("check a profile's transmitter: mask, occupied bandwidth, in-band emission and EVM")
    .action(check);
  for (const command of [encodeCommand, decodeCommand]) {
    command.addOption(formatOption()).addOption(rateOption()).addOption(frequencyOption());
  }
  for (const command of [encodeCommand, decodeCommand, checkCommand]) {
    nbiot.addCommand(command.addOption(jsonOption()).copyInheritedSettings(nbiot));
  }
  return nbiot;
}

function grantOption(): Option {
  return new Option('--grant <file.json>', 'the grant (see docs/nbiot.md)').makeOptionMandatory();
}

function parseHex(text: string): Uint8Array {
  if (/^[01]$/.test(text)) return Uint8Array.of(Number(text));
  if (/^([\da-f]{2})+$/i.test(text)) return Buffer.from(text, 'hex');
  throw new InputError('It must be pairs of hexadecimal digits.');
}

function encode(options: EncodeOptions): void {
  const grant = loadGrant(options.grant);
  const shaping =
    options.profile === undefined ? {} : loadNbiotProfile(options.profile).waveform.grid.settings;
  const waveform = inContext(options.grant, () => waveformOfGrant(grant, shaping));
  const npusch = inContext(options.grant, () => new Npusch(waveform.grid, grant));
  const modulator = new BurstModulator(waveform, npusch);
  modulator.begin(npusch.encode(options.payloadHex));
  const output = new SignalOutput(options, waveform);
  while (modulator.busy) output.write(modulator.next());
  output.endPacket();
  const written = output.close();
  const { samples, sampleRate } = written;
  const delaySamples = (waveform.delaySamples * sampleRate) / NBIOT_RATE_HZ;
  const { slots } = npusch;
  report(
    options,
    { ...written, slots, delaySamples },
    `Wrote ${slots} slots in ${samples} samples. The first begins at sample ${Number(delaySamples.toFixed(1))}.`,
  );
}

function decode(path: string, options: DecodeOptions): void {
  const reading = readTransmission(path, options);
  const { startSample, offsetHz, snrDb, detected } = reading;
  const measured = [
    ['Start', `sample ${startSample.toFixed(1)}`],
    ['Carrier', `${Math.round(offsetHz)} Hz from the centre`],
    ['SNR', `${snrDb.toFixed(1)} dB`],
  ];
  const advice = 'check startSample, offsetHz, subcarriers and cellId';
  if ('ack' in reading) {
    const verdict = `${reading.ack ? 'ACK' : 'NACK'}, ${reading.acks.filter((ack) => ack === reading.ack).length} of ${reading.acks.length} repetitions`;
    report(options, reading, formatTable([['Answer', verdict], ...measured]));
    if (!detected) throw new Error(`nothing stands out from the noise, so the answer is a guess; ${advice}`);
    return;
  }
  const { payload, found, ...located } = reading;
  const payloadHex = payload ? Buffer.from(payload).toString('hex') : null;
  const rows = [
    ['CRC', payload ? 'good' : 'bad'],
    ...(payloadHex ? [['Payload', payloadHex]] : []),
    ...(detected ? measured : []),
    ...Object.entries(found).map(([key, value]) => ['Found', `${key} ${value}`]),
  ];
  report(options, { crcOk: payload !== undefined, payloadHex, ...located, ...found }, formatTable(rows));
  if (payload) return;
  throw new Error(
    detected
      ? 'the reference signal is there, but the CRC fails; check rnti, firstSlot, frameParity and the block'
      : `the reference signal was not found; ${advice}`,
  );
}

function readTransmission(path: string, options: DecodeOptions): DataReading | AckReading {
  const grant = loadGrant(options.grant);
  const { grid } = inContext(options.grant, () => waveformOfGrant(grant));
  const reader = openRecording(path, recordingHints(options, NBIOT_RATE_HZ));
  const { sampleRateHz, tuningErrorHz } = trueClockOf(reader, options.ppm);
  const placement = {
    sampleRateHz,
    startSample: grant.startSample,
    offsetHz: grant.offsetHz - tuningErrorHz,
  };
  const decoder = inContext(options.grant, () => new GrantDecoder(grid, grant, placement));
  let samples = 0;
  const consume = (chunk: Float32Array): void => {
    decoder.push(chunk);
    samples += complexCount(chunk);
  };
  readToEnd(reader, 'Reading', consume, decoder.endSample);
  if (samples <= grant.startSample) {
    throw new InputError(
      `startSample is ${grant.startSample}, and the recording has only ${samples} samples`,
    );
  }
  const reading = decoder.decode();
  return { ...reading, offsetHz: reading.offsetHz + tuningErrorHz };
}

function check(options: EmissionOptions & ReportOptions): void {
  const { metrics, summary } = judgeEmission(loadNbiotProfile(options.profile).waveform, options);
  report(options, metrics, formatTable(summary));
  if (!metrics.passes) throw new Error('the transmitter fails the check');
}
