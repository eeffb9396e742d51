import { expect, test } from 'vitest';
import * as dsp from '../../src/library/dsp.js';
import { InputError } from '../../src/support/errors.js';
import { chunksOf, concatenate, errorDb, gaussianFloats, meanPower, tone } from '../helpers/signals.js';

const ignore = () => {};

test.each([1, 12, 256])('an FFT of %i turns a delayed impulse into a tone, in place', (size) => {
  for (const [direction, sign] of [
    ['forward', -1],
    ['inverse', 1],
  ] as const) {
    const values = new Float32Array(2 * size);
    values[2 * (5 % size)] = 1;
    dsp.createFft(size, direction).run(values, values);
    expect(errorDb(values, tone(size, (sign * 5) / size))).toBeLessThan(-120);
  }
});

test.each([
  [3, 2, 30_000],
  [1, 4000, 100],
])('resampling from %i to %i keeps a tone and its timing', (from, to, count) => {
  const parts: Float32Array[] = [];
  const resampler = dsp.createResampler({ inputRateHz: from, outputRateHz: to }, (out) =>
    parts.push(out.slice()),
  );
  resampler.push(tone(count, 0.1));
  resampler.flush();
  const [output, made] = [concatenate(parts), (count * to) / from];
  const middle = (values: Float32Array) => values.subarray(0.98 * made, 1.02 * made);
  expect(output.length / 2).toBe(made);
  expect(errorDb(middle(output), middle(tone(made, (0.1 * from) / to)))).toBeLessThan(-80);
});

test('at equal rates the resampler is a low-pass filter', () => {
  const gainsDb = [0.1, 0.15].map((turns) => {
    const parts: Float32Array[] = [];
    const settings = { inputRateHz: 100, outputRateHz: 100, passbandHz: 10, stopbandHz: 15 };
    dsp.createResampler(settings, (out) => parts.push(out.slice())).push(tone(2000, turns));
    return 10 * Math.log10(meanPower(concatenate(parts).subarray(1000)));
  });
  expect(gainsDb[0]).toBeCloseTo(0, 2);
  expect(gainsDb[1]).toBeLessThan(-80);
});

test('a spectrum reads a tone at its level, and forgets it', () => {
  const spectrum = dsp.createSpectrum({ size: 64, window: 'hann', overlap: 0.5 });
  spectrum.push(tone(128, -5 / 64, 0.1));
  expect([spectrum.averages, spectrum.noiseBandwidthBins]).toEqual([3, expect.closeTo(1.5)]);
  expect(spectrum.read()[32 - 5]).toBeCloseTo(-20, 3);
  spectrum.reset();
  expect(Math.max(...spectrum.read())).toBe(-300);
});

test.each([{ channels: 16 }, { channels: 6, edgeAtCentre: true }, { channels: 8, exact: true }])(
  'a band comes back from the bank %j, in one stream after another',
  (settings) => {
    const parts: Float32Array[] = [];
    const joiner = dsp.createResynthesizer(settings, (samples) => parts.push(samples.slice()));
    const splitter = dsp.createChannelizer(settings, joiner.push);
    for (const seed of [1, 2]) {
      const band = gaussianFloats(2 * 10_001, seed);
      for (const chunk of chunksOf(band, [3, 9000])) splitter.push(chunk);
      splitter.flush();
      joiner.flush();
      const back = concatenate(parts.splice(0)).subarray(2 * joiner.delaySamples);
      expect(errorDb(back.subarray(0, band.length), band)).toBeLessThan(-80);
    }
  },
);

test('a channel holds what lies at its centre, as late as it says', () => {
  let channel: Float32Array = new Float32Array(0);
  const splitter = dsp.createChannelizer({ channels: 16 }, (channels) => (channel = channels[11].slice()));
  splitter.push(tone(4000, splitter.centres[11] + 0.001));
  const turns = 0.001 * splitter.decimation * (channel.length / 2 - 1 - splitter.delaySamples);
  expect([...channel.subarray(-2)]).toEqual(
    [Math.cos, Math.sin].map((part) => expect.closeTo(part(2 * Math.PI * turns), 3)),
  );
});

const EIGHT = new Float32Array(8);

test.each<[() => unknown, RegExp]>([
  [() => dsp.createFft(0, 'forward'), /FFT size/],
  [() => dsp.createFft(4, 'backward' as never), /direction must be one of forward, inverse/],
  [() => dsp.createFft(4, 'forward').run(new Int8Array(8) as never, EIGHT), /input must be a Float32Array/],
  [
    () => dsp.createFft(4, 'forward').run(EIGHT, EIGHT.subarray(2)),
    /output must hold 4 complex values, not 3/,
  ],
  [
    () => dsp.createResampler({ inputRateHz: 1, outputRate: 2 } as never, ignore),
    /did you mean "outputRateHz"/,
  ],
  [() => dsp.createResampler({ inputRateHz: 1, outputRateHz: 0 }, ignore), /outputRateHz must be/],
  [() => dsp.createResampler({ inputRateHz: 1, outputRateHz: 2 }, undefined as never), /onSamples/],
  [() => dsp.createSpectrum({ size: 4 }), /size of a spectrum/],
  [() => dsp.createSpectrum({ size: 64, window: 'hamm' as never }), /window must be/],
  [() => dsp.createSpectrum({ size: 64 }).push(EIGHT.subarray(1)), /in pairs/],
  [() => dsp.createChannelizer({}, ignore), /number of channels, or a design/],
  [() => dsp.createChannelizer({ channels: 4 }, ignore).push([1, 2] as never), /samples must be/],
  [() => dsp.createResynthesizer({ channels: 2 }, ignore).push([EIGHT]), /2 entries, not 1/],
  [() => dsp.createResynthesizer({ channels: 2 }, ignore).push([EIGHT, EIGHT.subarray(2)]), /as long as/],
])('bad argument %# is refused', (call, cause) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(cause);
});
