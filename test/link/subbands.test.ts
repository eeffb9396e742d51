import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { stringify } from 'yaml';
import { loadProfile } from '../../src/config/profiles.js';
import { checkSettings } from '../../src/config/validate.js';
import { Random } from '../../src/dsp/random.js';
import { parseMcs } from '../../src/link/mcs.js';
import { createReceiver, createTransmitter } from '../../src/link/packet-link.js';
import type { ReceivedPacket } from '../../src/link/receiver.js';
import type { AnyLinkProfile } from '../../src/link/settings.js';
import { ChannelRun } from '../../src/link/simulation/channel-run.js';
import { SubbandReceiver } from '../../src/link/subbands/subband-receiver.js';
import { SubbandTransmitter } from '../../src/link/subbands/subband-transmitter.js';
import type { FcMixedWaveform } from '../../src/waveforms/fc-mixed/index.js';
import { NamedSubbandSettings } from '../../src/waveforms/fc-mixed/settings.js';
import { createSubband } from '../../src/waveforms/fc-mixed/subband.js';
import { ofdm } from '../../src/waveforms/ofdm/index.js';
import { createDemodulator } from '../../src/waveforms/registry.js';
import { SymbolModulator } from '../../src/waveforms/symbol-modulator.js';
import { scratchFolder } from '../helpers/cli.js';
import { testLinkConditions } from '../helpers/link-conditions.js';
import { chunksOf, concatenate, errorDb, gaussianFloats, meanPower } from '../helpers/signals.js';
import { collect } from '../helpers/waveforms.js';
import fc from 'fast-check';

const PROFILE = loadProfile('fc-mixed-20mhz');
const MIXED = PROFILE.waveform as FcMixedWaveform;

testLinkConditions('fc-mixed-20mhz', { allowanceDb: 0.5 });

function send(profile: AnyLinkProfile, payloads: Uint8Array[], mcs: string) {
  const transmitter = createTransmitter(profile);
  return collect((emit) => {
    for (const payload of payloads) transmitter.transmit(payload, parseMcs(mcs), emit);
    transmitter.drain(emit);
  });
}

function receive(profile: AnyLinkProfile, samples: Float32Array, sizes = [1e8], flush = true) {
  const packets: ReceivedPacket[] = [];
  const receiver = createReceiver(profile, (packet) => packets.push(packet));
  for (const chunk of chunksOf(samples, sizes)) receiver.push(chunk);
  if (flush) receiver.flush();
  return packets;
}

const sequencesOf = (packets: ReceivedPacket[]) => packets.map(({ sequence }) => sequence);
const bytesOf = (payloads: Uint8Array[]) => Buffer.concat(payloads).toString('hex');

function loadVariant(content: object) {
  const path = scratchFolder()('mixed.yaml');
  writeFileSync(path, stringify({ version: 1, base: 'fc-mixed-20mhz', ...content }));
  return loadProfile(path);
}

describe('packets spread over the subbands', () => {
  const random = new Random(1);
  // Long frames are overtaken by many short ones.
  const payloads = Array.from({ length: 60 }, (_, i) =>
    random.bytes(i % 13 === 0 ? 9000 : 1 + random.integer(900)),
  );
  const samples = send(PROFILE, payloads, '64qam-3/4');

  test('come back in order under any chunking', () => {
    const whole = receive(PROFILE, samples);
    expect(bytesOf(whole.map(({ payload }) => payload))).toBe(bytesOf(payloads));
    fc.assert(
      fc.property(fc.array(fc.integer({ min: 1, max: 30_000 }), { minLength: 1 }), (sizes) => {
        expect(sequencesOf(receive(PROFILE, samples, [...sizes, 997]))).toEqual(sequencesOf(whole));
      }),
      { numRuns: 5 },
    );
  });

  test('use every subband, and each can be received alone', () => {
    const shares = MIXED.subbands.map(({ name }) =>
      sequencesOf(receive(loadProfile(`fc-mixed-20mhz:${name}`), samples)),
    );
    for (const share of shares) expect(share.length).toBeGreaterThan(5);
    expect(shares.flat().sort((a, b) => a - b)).toEqual([...payloads.keys()]);
  });

  test('keep their order when samples vanish, and do not wait for the lost ones', () => {
    const cut = concatenate([
      samples.subarray(0, 100_000),
      samples.subarray(130_000),
      new Float32Array(80_000),
    ]);
    const sequences = sequencesOf(receive(PROFILE, cut, [1e8], false));
    expect(sequences).toEqual(sequences.toSorted((a, b) => a - b));
    expect(sequences.length).toBeGreaterThan(45);
    expect(sequences.length).toBeLessThan(60);
    expect(sequences.at(-1)).toBe(59);
  });

  test('fill the carrier to −12 dBFS, and are clean at 256-QAM with every neighbour on', () => {
    const full = send(PROFILE, new Array(30).fill(payloads[0]), '256qam-3/4');
    expect(10 * Math.log10(meanPower(full.subarray(0, full.length >> 1)))).toBeCloseTo(-12, 0);
    const channel = { frequencyOffsetHz: 100_000, clockOffsetPpm: -40 };
    const noisy = collect((emit) => new ChannelRun(MIXED, channel, 30.5, emit).push(full));
    expect(receive(PROFILE, noisy)).toHaveLength(30);
  });

  test('take the MCS of their subband, if it has one', () => {
    const profile = loadVariant({ link: { subbandMcs: { high: 'bpsk-1/3' } } });
    const sent = send(profile, payloads.slice(1, 10), '16qam-1/2');
    const namesIn = (subband: string) =>
      new Set(receive(loadProfile(`fc-mixed-20mhz:${subband}`), sent).map(({ mcs }) => mcs.name));
    expect([namesIn('low'), namesIn('high')]).toEqual([new Set(['16qam-1/2']), new Set(['bpsk-1/3'])]);
  });
});

test('subbands are added, moved and removed while the others lose nothing, and no frame is cut short', () => {
  const visitor = (centreHz: number) =>
    createSubband(
      MIXED.bank,
      checkSettings(
        NamedSubbandSettings,
        { name: 'visitor', centreHz, fftSize: 2048, subcarriers: 72, shortSize: 128 },
        'test',
      ),
      MIXED.occupiedBandwidthHz,
    );
  const transmitter = new SubbandTransmitter(MIXED.bank);
  const receiver = new SubbandReceiver(MIXED.bank, {});
  const sent: Record<string, number> = {};
  const heard: Record<string, number[]> = {};
  let sending = true;
  const start = (subband: (typeof MIXED.subbands)[number]) => {
    sent[subband.name] = 0;
    const packet = { payload: new Uint8Array(700), mcs: parseMcs('64qam-3/4') };
    transmitter.add(subband, () => (sending ? { ...packet, sequence: sent[subband.name]++ } : undefined));
  };
  const listen = (subband: (typeof MIXED.subbands)[number], as = subband.name) =>
    receiver.add({ ...subband, name: as }, ({ sequence }) => (heard[as] ??= []).push(sequence));
  const room = new Float32Array(2 * 5000);
  const run = (chunks: number) => {
    for (let i = 0; i < chunks; i++) receiver.push(room.subarray(0, 2 * transmitter.read(room)));
  };

  const [low, , high] = MIXED.subbands;
  for (const subband of [low, high]) [start, listen].forEach((act) => act(subband));
  run(20);
  listen(visitor(-1.5e6), 'first place');
  listen(visitor(1.5e6), 'second place');
  start(visitor(-1.5e6));
  run(50);
  expect(() => transmitter.move(visitor(4e6))).toThrow('the subbands "high" and "visitor" overlap');
  transmitter.move(visitor(1.5e6));
  run(50);
  transmitter.remove('visitor');
  run(30);
  expect(transmitter.subbands.map(({ name }) => name).sort()).toEqual(['high', 'low']);
  receiver.remove('first place');
  run(20);
  sending = false;
  run(20);
  receiver.flush();

  const upTo = (count: number) => [...Array(count).keys()];
  expect([heard.low, heard.high]).toEqual([upTo(sent.low), upTo(sent.high)]);
  expect([...heard['first place'], ...heard['second place']]).toEqual(upTo(sent.visitor));
  expect(receiver.statistics).toMatchObject({
    packets: sent.low + sent.high + sent.visitor,
    crcErrors: 0,
    headerErrors: 0,
  });
});

describe('the bare carrier', () => {
  const symbols = gaussianFloats(2 * 3 * MIXED.symbolsPerBlock, 1);
  const modulate = (values: Float32Array) =>
    collect((emit) => {
      const modulator = new SymbolModulator(MIXED, emit);
      modulator.push(values);
      modulator.finish();
    });

  test('is undone by its demodulator', () => {
    const read = collect((emit) => createDemodulator(MIXED, emit).push(modulate(symbols)));
    expect(errorDb(read, symbols)).toBeLessThan(-45);
  });

  test.each([
    [0, { subcarrierSpacingHz: 15e3, fftSize: 2048 }, 7, 372, -444],
    [7 * 372, { subcarrierSpacingHz: 30e3, fftSize: 1024 }, 14, 204, -3],
    [7 * 372 + 14 * 204, { subcarrierSpacingHz: 60e3, fftSize: 512, cyclicPrefix: 'extended' }, 24, 96, 110],
  ])(
    'is plain OFDM to a receiver of the whole band, from symbol %i on',
    (first, numerology, blocks, count, centre) => {
      const plain = ofdm.create(
        checkSettings(ofdm.settings, { ...numerology, subcarriers: numerology.fftSize }, 'test'),
      );
      const samples = modulate(symbols.subarray(0, 2 * MIXED.symbolsPerBlock)).subarray(
        2 * MIXED.delaySamples,
      );
      const lowest = numerology.fftSize / 2 + centre - count / 2;
      const gain = (MIXED.gain * Math.sqrt(numerology.subcarrierSpacingHz / 15e3)) / plain.gain;
      const read = collect((emit) =>
        createDemodulator(plain, (all) =>
          emit(all.subarray(2 * lowest, 2 * (lowest + count)).map((x) => x / gain)),
        ).push(samples),
      );
      expect(
        errorDb(
          read.subarray(0, 2 * blocks * count),
          symbols.subarray(2 * first, 2 * (first + blocks * count)),
        ),
      ).toBeLessThan(-28);
    },
  );
});

const NARROW = { fftSize: 2048, subcarriers: 72, shortSize: 128 };

test.each([
  [
    {
      waveform: {
        subbands: [
          { ...NARROW, name: 'a' },
          { ...NARROW, name: 'b', centreHz: '1M' },
        ],
      },
    },
    /"a" and "b" overlap/,
  ],
  [
    {
      waveform: {
        subbands: [
          { ...NARROW, name: 'a' },
          { ...NARROW, name: 'a', centreHz: '3M' },
        ],
      },
    },
    /two subbands are named "a"/,
  ],
  [
    {
      waveform: {
        subbands: [
          { ...NARROW, name: 'a' },
          { ...NARROW, name: 'b', centreHz: '3M', subcarrierSpacingHz: '30k' },
        ],
      },
    },
    /differ in sample rate/,
  ],
  [{ waveform: { subbands: [{ ...NARROW, name: 'a', centreHz: '15M' }] } }, /subband "a".*edge of the band/],
  [{ link: { subbandMcs: { top: 'qpsk-1/2' } } }, /"top", which is no subband/],
])('refuses %j', (content, cause) => {
  expect(() => loadVariant(content)).toThrow(cause);
});

test('an unknown subband is refused with the choices', () => {
  expect(() => loadProfile('fc-mixed-20mhz:top')).toThrow('choose from low, middle, high');
  expect(() => loadProfile('ofdm-5mhz:low')).toThrow('it has none');
});
