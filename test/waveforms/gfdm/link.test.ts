import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { loadProfile } from '../../../src/config/profiles.js';
import { allocationOf } from '../../../src/measure/allocation.js';
import { EmissionMeter } from '../../../src/measure/emission.js';
import { packagePath } from '../../../src/support/paths.js';
import type { GfdmSettings } from '../../../src/waveforms/gfdm/settings.js';
import { PATIENTLY, serve } from '../../helpers/daemon.js';
import { gfdmOf } from '../../helpers/gfdm.js';
import { ALL_BACKENDS, withBackend } from '../../helpers/kernels.js';
import { lossOf, testLinkConditions } from '../../helpers/link-conditions.js';
import { silence, TestLink } from '../../helpers/link.js';
import { concatenate, gaussianFloats, tone } from '../../helpers/signals.js';

const PROFILE = 'gfdm-5mhz';
const OFFSETS = { frequencyOffsetHz: 43e3, clockOffsetPpm: 25 };
const ECHO = { paths: [0, 1].map((i) => ({ delaySeconds: i * 1e-6, gainDb: -3 * i, phaseDegrees: 70 * i })) };
const NO_ERRORS = { crcErrors: 0, headerErrors: 0, unknownFrames: 0 };
const RC = { filter: 'raised-cosine', rollOff: 0.5 } as const;

function linkOf(K: number, M: number, more: Partial<GfdmSettings>) {
  const settings = {
    subcarrierSpacingHz: 7.68e6 / K,
    subcarriers: Math.round(0.6 * K),
    cyclicPrefix: 24,
    ...more,
  };
  return new TestLink({ waveform: gfdmOf(K, M, settings), link: { maxFrequencyOffsetHz: 60e3 } });
}

testLinkConditions(PROFILE, { allowanceDb: 1 });
testLinkConditions('gfdm-1.4mhz', { allowanceDb: 1, offsetHz: 50_000 });

test('over whole frames it leaks at least 15 dB less than CP-OFDM', () => {
  const [gfdmDb, ofdmDb] = [PROFILE, 'ofdm-5mhz'].map((name) => {
    const { waveform } = loadProfile(name);
    const meter = new EmissionMeter(waveform.sampleRateHz, allocationOf(waveform));
    for (const frame of new TestLink(name).frames(20, 'qpsk-1/2', 1500)) meter.push(frame);
    return meter.read().leakage.worseDb;
  });
  expect(gfdmDb).toBeLessThan(ofdmDb - 15);
  expect(gfdmDb).toBeLessThan(-60);
});

test('gfdm-20mhz takes its offsets', () => {
  const offsets = { frequencyOffsetHz: -120e3, clockOffsetPpm: 10 };
  expect(lossOf('gfdm-20mhz', '64qam-3/4', 19.5, offsets, 100).per).toBeLessThanOrEqual(0.01);
});

test.each<[number, number, Partial<GfdmSettings>]>([
  [128, 15, { ...RC, receiver: 'zero-forcing' }],
  [128, 15, { ...RC, receiver: 'mmse', guardSubsymbols: 1 }],
  [128, 15, { ...RC, receiver: 'approximated-mmse', transmitter: 'sparse-frequency' }],
  [64, 8, { ...RC, receiver: 'exact-mmse', halfBinShift: true }],
  [128, 5, { filter: 'root-raised-cosine', rollOff: 0.1, receiver: 'matched-filter' }],
  [128, 3, { filter: 'martin', tones: 3 }],
  [96, 16, { filter: 'modified-dirichlet', rampSamples: 16 }],
  [75, 9, {}],
  [16, 5, { subcarriers: 8 }],
  [128, 1, {}],
  [128, 7, { subcarriers: [-40, 11].map((first) => ({ first, last: first + 29 })) }],
  [64, 31, { subcarriers: [{ first: 10, last: 13 }] }],
])('%i by %i with %j carries packets through an echo', (K, M, settings) => {
  const link = linkOf(K, M, settings);
  const frames = [1, 300, 6000, 40].map((bytes) => link.frame('16qam-1/2', bytes));
  const { sequences, packets } = link.receive([
    link.air([silence(555), ...frames, silence(99)], 18, { ...OFFSETS, ...ECHO }),
  ]);
  expect(sequences).toEqual(link.allSequences);
  for (const { cfoHz } of packets) expect(Math.abs(cfoHz - 43e3)).toBeLessThan(400);
});

test('by default the receiver looks 8 subcarriers off, however many bins each has', () => {
  const link = new TestLink({ waveform: new TestLink(PROFILE).profile.waveform, link: {} });
  const samples = link.air([silence(100), ...link.frames(2, 'qpsk-1/2', 200)], 15, {
    frequencyOffsetHz: -470e3,
  });
  expect(link.receive([samples]).sequences).toEqual([0, 1]);
});

test('two users share the air, neither keeping the time or the frequency of the other', () => {
  const links = [-37, 3].map((first) =>
    linkOf(128, 15, { subcarriers: [{ first, last: first + 34 }], rampSamples: 28 }),
  );
  const [one, other] = links.map((link, user) =>
    link.air(
      [silence(5000 - 3333 * user), ...link.frames(5, '16qam-1/2', 700 + 300 * user), silence(30_000)],
      25,
      {
        frequencyOffsetHz: user ? 11e3 : -7e3,
        seed: user,
      },
    ),
  );
  const air = other.map((value, i) => value + (one[i] ?? 0));
  for (const link of links) expect(link.receive([air]).sequences).toEqual(link.allSequences);
});

test.each(ALL_BACKENDS)('packets arrive on the %s kernels', (backend) => {
  withBackend(backend, () => {
    const link = new TestLink(PROFILE);
    expect(link.receive([link.air(link.frames(2, '64qam-3/4', 4000), 25, OFFSETS)]).sequences).toEqual([
      0, 1,
    ]);
  });
});

describe('frames back to back', () => {
  const link = new TestLink(PROFILE);
  const frames = [200, 9000, 1, 1500, 1, 200].map((bytes) => link.frame('64qam-3/4', bytes));
  const ends = frames.map((_, i) => concatenate(frames.slice(0, i + 1)).length / 2);
  const samples = link.air(frames, 25, { frequencyOffsetHz: 43_210 });

  test('give the very same packets in any chunks', () => {
    const whole = link.receive([samples]);
    expect(whole).toMatchObject({ sequences: link.allSequences, statistics: NO_ERRORS });
    fc.assert(
      fc.property(fc.array(fc.integer({ min: 1, max: 20_000 }), { minLength: 1 }), (sizes) => {
        expect(link.receive([samples], sizes)).toEqual(whole);
      }),
      { seed: 1, numRuns: 10, examples: [[[1]]] },
    );
  });

  test('are lost only where samples vanish', () => {
    const place = fc
      .tuple(fc.constantFrom(0, ...ends), fc.integer({ min: -3000, max: 3000 }))
      .map(([edge, offset]) => Math.max(0, edge + offset));
    fc.assert(
      fc.property(place, place, (a, b) => {
        const [from, to] = [Math.min(a, b), Math.max(a, b)];
        const { sequences } = link.receive([
          concatenate([samples.subarray(0, 2 * from), samples.subarray(2 * to)]),
        ]);
        const untouched = link.allSequences.filter((i) => ends[i] <= from || (ends[i - 1] ?? 0) >= to);
        expect(sequences).toEqual(expect.arrayContaining(untouched));
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  test('come through after noise, a tone and NaN, which give nothing', () => {
    const rubbish = [gaussianFloats(400_000, 1), tone(50_000, 0.0371), silence(9000).fill(NaN)];
    const received = link.receive([concatenate([...rubbish, samples])]);
    expect(received).toMatchObject({ sequences: link.allSequences, statistics: NO_ERRORS });
  });
});

test.each([0, 10, 25])('the receiver measures %i dB', (snrDb) => {
  const link = new TestLink(PROFILE);
  const { packets } = link.receive([
    link.air(link.frames(20, 'bpsk-1/3', 200), snrDb, { frequencyOffsetHz: -77_777 }),
  ]);
  expect(packets).toHaveLength(20);
  expect(Math.abs(packets.reduce((sum, packet) => sum + packet.snrDb / 20, 0) - snrDb)).toBeLessThan(0.3);
});

test.each([40, -40])('the longest frame is followed through %i ppm', (clockOffsetPpm) => {
  const link = new TestLink(PROFILE);
  const samples = link.air([silence(99), link.frame('qpsk-1/2', 65536)], 4, { ...OFFSETS, clockOffsetPpm });
  expect(link.receive([samples]).sequences).toEqual([0]);
});

test.each(['tdl-a', 'tdl-c'] as const)('a frame far longer than the coherence time survives %s', (model) => {
  const link = new TestLink(PROFILE);
  const fading = { model, delaySpreadSeconds: 300e-9, dopplerHz: 50 };
  expect(link.receive([link.air(link.frames(6, '16qam-1/2', 30_000), 25, { fading })]).packets).toHaveLength(
    6,
  );
});

test('at 200 Hz of Doppler, the pilots of each block keep up with the channel', () => {
  const fading = { model: 'tdl-c', delaySpreadSeconds: 300e-9, dopplerHz: 200 } as const;
  expect(lossOf(PROFILE, 'qpsk-1/2', 20, { fading }, 60).per).toBeLessThanOrEqual(0.02);
});

test('the daemon carries packets with config/gfdm.yaml', async () => {
  const { block } = await serve(['--config', packagePath('config', 'gfdm.yaml')]);
  await expect
    .poll(async () => (await block('packet-counter')).counters.packets, PATIENTLY)
    .toBeGreaterThan(50);
});
