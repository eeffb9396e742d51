import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { loadProfile } from '../../../src/config/profiles.js';
import { checkSettings } from '../../../src/config/validate.js';
import { LinkReceiver } from '../../../src/link/receiver.js';
import { offsetSearchSteps } from '../../../src/link/settings.js';
import { fcOfdm } from '../../../src/waveforms/fc-ofdm/index.js';
import { testLinkConditions } from '../../helpers/link-conditions.js';
import { silence, TestLink } from '../../helpers/link.js';
import { concatenate, gaussianFloats, tone } from '../../helpers/signals.js';

const OFFSETS = { frequencyOffsetHz: 43_210, clockOffsetPpm: -25 };

testLinkConditions('fc-1.4mhz', { allowanceDb: 0.5, offsetHz: 50_000 });
testLinkConditions('fc-5mhz', { allowanceDb: 0.5 });
testLinkConditions('fc-20mhz', { allowanceDb: 0.5 });
testLinkConditions('fc-narrow', { allowanceDb: 0.5 });

describe.each(['fc-5mhz', 'fc-20mhz', 'fc-narrow'])('%s', (name) => {
  const profile = loadProfile(name);

  test('gives the same packets for any chunking of frames, back to back or spaced', () => {
    const link = new TestLink(profile);
    const frames = [1, 900, 1, 1, 300, 2].map((bytes) => link.frame('64qam-3/4', bytes));
    const samples = link.air([...frames.slice(0, 4), silence(1237), ...frames.slice(4)], 25, OFFSETS);
    const whole = link.receive([samples]);
    expect(whole.sequences).toEqual(link.allSequences);
    fc.assert(
      fc.property(fc.array(fc.integer({ min: 1, max: 20_000 }), { minLength: 1 }), (sizes) => {
        expect(link.receive([samples], sizes)).toEqual(whole);
      }),
      { seed: 1, numRuns: 6, examples: [[[1]], [[2, 3, 251, 8191]]] },
    );
  });

  test('delivers each frame at a flush, and says where it began', () => {
    const link = new TestLink(profile);
    const stretches = [0, 501, 8190].map((pause) => [silence(pause), link.frame('256qam-5/6', 700)]);
    const { packets } = link.receive(stretches.map(concatenate));
    expect(packets).toHaveLength(3);
    packets.forEach(({ startSample }, i) => {
      const before = stretches.flat().slice(0, 2 * i + 1);
      expect(Math.abs(startSample - concatenate(before).length / 2)).toBeLessThanOrEqual(4);
    });
  });

  test('follows the longest frame through a clock offset', () => {
    const link = new TestLink(profile);
    const samples = link.air([link.frame('64qam-3/4', 65536)], 21, { ...OFFSETS, clockOffsetPpm: 40 });
    expect(link.receive([samples]).sequences).toEqual([0]);
  });

  test.each([
    ['noise', gaussianFloats(200_000, 1)],
    ['DC', silence(100_000).fill(0.7)],
    ['a tone', tone(100_000, 0.0171, 0.9)],
    ['a tone outside the band', tone(100_000, 0.4371, 0.9)],
    ['NaN', silence(100_000).fill(NaN)],
    ['the largest floats', gaussianFloats(200_000, 2).map((x, i) => (i % 977 ? 0.1 * x : 3e38))],
  ])('finds no frame in %s, and loses none that touch it', (_name, junk) => {
    const link = new TestLink(profile);
    const burst = () => link.air(link.frames(2, '16qam-1/2', 500), 15, OFFSETS);
    const { sequences, statistics } = link.receive([concatenate([junk, burst(), junk, burst(), junk])]);
    expect(sequences).toEqual(link.allSequences);
    expect(statistics).toMatchObject({ crcErrors: 0, headerErrors: 0 });
  });

  test.each([true, false])('loses only the frame from which samples vanish (flagged: %s)', (flagged) => {
    const link = new TestLink(profile);
    const [first, second, third] = link.frames(3, '16qam-1/2', 2000);
    const pieces = [concatenate([first, second.subarray(0, 2 * (second.length >> 2))]), third];
    expect(link.receive(flagged ? pieces : [concatenate(pieces)]).sequences).toEqual([0, 2]);
  });

  test('needs no flush once the filter’s latency has passed', () => {
    const receiver = new LinkReceiver(profile, () => undefined);
    receiver.push(new TestLink(profile).frame('qpsk-1/2', 2000));
    receiver.push(silence(profile.waveform.frontEnd!.createFilter(() => undefined).latencySamples));
    expect(receiver.statistics.packets).toBe(1);
  });
});

const createProfile = (settings: object, link = {}) => ({
  waveform: fcOfdm.create(checkSettings(fcOfdm.settings, settings, 'test')),
  link,
});
const SUBBAND = { fftSize: 512, subcarriers: 120, longSize: 512, overlapSamples: 128, shortSize: 256 };

describe.each(['plain', 'filtered'])('a %s receiver', (receiver) => {
  test.each([
    { centreHz: 0 },
    { centreHz: 400_123 },
    { centreHz: -2_345_678 },
    { centreHz: 1e6, shortSize: 384, skipDc: true, cyclicPrefix: 'extended' },
  ])('takes packets with DC and offsets from a subband at %j', (changes) => {
    const link = new TestLink(createProfile({ ...SUBBAND, ...changes, receiver }));
    const frames = [silence(333), ...link.frames(10, '64qam-3/4', 1500), link.frame('64qam-3/4', 40_000)];
    const { packets, statistics } = link.receive([link.air(frames, 21, { ...OFFSETS, dcDbfs: -20 })]);
    expect(packets).toHaveLength(11);
    // The clock offset moves a subband in proportion to its centre.
    expect(Math.abs(statistics.cfoHz - (43_210 - 25e-6 * changes.centreHz))).toBeLessThan(20);
  });
});

test('a filtered receiver finds a narrow subband in the noise of a wide band', () => {
  const settings = {
    fftSize: 4096,
    subcarriers: 24,
    longSize: 1024,
    overlapSamples: 512,
    shortSize: 32,
    centreHz: 9e6,
  };
  const link = new TestLink(createProfile(settings));
  const samples = link.air(link.frames(5, 'qpsk-1/2', 50), 5, { frequencyOffsetHz: 20_000 });
  expect(link.receive([samples]).sequences).toEqual(link.allSequences);
});

test('a plain OFDM link reads FC frames, and an FC link plain ones', () => {
  for (const [from, to] of [
    ['fc-5mhz', 'ofdm-5mhz'],
    ['ofdm-5mhz', 'fc-5mhz'],
  ]) {
    const [sender, receiver] = [new TestLink(from), new TestLink(to)];
    const samples = sender.air(sender.frames(5, '256qam-3/4', 1500), 30, OFFSETS);
    receiver.payloads.push(...sender.payloads);
    expect(receiver.receive([samples]).sequences).toEqual(sender.allSequences);
  }
});

test('the range of offsets is limited by the rate behind the filter', () => {
  const link = { maxFrequencyOffsetHz: 1e6 };
  expect(() => offsetSearchSteps(createProfile(SUBBAND, link))).toThrow(/at most 960 kHz/);
});
