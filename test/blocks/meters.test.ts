import { describe, expect, test } from 'vitest';
import { emissionMeter } from '../../src/blocks/emission-meter.js';
import { evmMeter } from '../../src/blocks/evm-meter.js';
import { BlockHarness } from '../helpers/block-harness.js';
import { silence, TestLink } from '../helpers/link.js';
import { chunksOf, concatenate, gaussianFloats, meanPower, tone } from '../helpers/signals.js';

const STREAM = { sampleRateHz: 7.68e6, frequencyHz: 0 };

describe('emission-meter', () => {
  const open = () =>
    new BlockHarness(
      emissionMeter,
      { profile: 'ofdm-5mhz', mask: 'tight-5mhz', intervalSeconds: 0.01 },
      STREAM,
    );
  const withSpur = (count: number, spurDb: number) => {
    const spur = tone(count, 3.3 / 7.68, 0.1 * 10 ** (spurDb / 20));
    return tone(count, 0.01, 0.1).map((value, i) => value + spur[i]);
  };

  test('each reading covers its own interval', () => {
    const harness = open();
    expect(harness.meters.get('aclrDb')).toBeNaN();
    harness.feedAll(chunksOf(withSpur(76_800, -50), [8192, 77]));
    expect(harness.meters.get('aclrDb')).toBeCloseTo(50, 1);
    expect(harness.meters.get('maskMarginDb')).toBeCloseTo(-12, 1);
    expect(harness.meters.get('powerDbfs')).toBeCloseTo(-20, 1);
    expect(harness.meters.get('ccdfPaprDb')).toBeCloseTo(0, 1);
    harness.feedAll(chunksOf(withSpur(76_800, -70), [5000])).finish();
    expect(harness.meters.get('leakageDb')).toBeCloseTo(-70 + 10 * Math.log10(4.5 / 1.09), 0);
  });

  test('gaps neither splatter nor lose what came before them', () => {
    const harness = open();
    for (let i = 0; i < 5; i++) harness.feed(withSpur(5025, -80), { gapItems: 100 });
    expect(harness.feed(silence(10), { gapItems: 1 }).finish().meters.get('aclrDb')).toBeCloseTo(80, 1);
  });

  test('refuses a stream too slow for the profile', () => {
    expect(() => new BlockHarness(emissionMeter, { profile: 'ofdm-20mhz' }, STREAM)).toThrow(
      /too low a rate/,
    );
  });
});

describe('evm-meter', () => {
  function measure(profile: string, signal: Float32Array) {
    const harness = new BlockHarness(evmMeter, { profile }, STREAM);
    return harness.feedAll(chunksOf(signal, [8192, 301])).finish().meters;
  }

  test.each(['ofdm-5mhz', 'fc-5mhz', 'fc-narrow'])(
    'finds next to no error in clean frames of %s',
    (profile) => {
      const link = new TestLink(profile);
      const frames = [
        link.frame('bpsk-1/3', 900),
        link.frame('256qam-3/4', 1),
        link.frame('16qam-1/2', 2500),
      ];
      const meters = measure(profile, concatenate(frames));
      expect(meters.get('frames')).toBe(3);
      expect(meters.get('mseDb')).toBeLessThan(-40);
    },
  );

  test('reads the noise even where many decisions are wrong, and skips a frame that is cut short', () => {
    const link = new TestLink('ofdm-5mhz');
    const cut = link.frame('qpsk-1/3', 1500).subarray(0, 20_000);
    const frames = concatenate([cut, ...link.frames(10, '16qam-1/2', 1500)]);
    const snrDb = 10;
    const deviation = Math.sqrt((meanPower(frames) * (512 / 300)) / 10 ** (snrDb / 10) / 2);
    const noise = gaussianFloats(frames.length, 1);
    const meters = measure(
      'ofdm-5mhz',
      frames.map((value, i) => value + deviation * noise[i]),
    );
    expect(meters.get('frames')).toBe(10);
    // The receiver's estimate of the channel adds a little.
    expect(meters.get('mseDb')).toBeGreaterThan(-snrDb - 0.1);
    expect(meters.get('mseDb')).toBeLessThan(-snrDb + 0.7);
  });
});
