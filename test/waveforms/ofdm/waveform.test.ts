import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { loadProfile } from '../../../src/config/profiles.js';
import { preambleSamples } from '../../../src/link/sync/known-preamble.js';
import { OfdmAnalyser } from '../../../src/waveforms/ofdm/analyser.js';
import { OfdmModulator } from '../../../src/waveforms/ofdm/modulator.js';
import { Numerology } from '../../../src/waveforms/ofdm/numerology.js';
import { NATIVE_BACKENDS, withBackend } from '../../helpers/kernels.js';
import { concatenate, errorDb, gaussianFloats, meanPower } from '../../helpers/signals.js';
import { createOfdm, demodulate, modulate } from '../../helpers/waveforms.js';

/** The sum of TS 38.211 5.3.1, one term at a time. */
function plainOfdm(
  symbols: Float32Array,
  numbers: number[],
  fftSize: number,
  prefixes: number[],
  gain: number,
) {
  return prefixes.flatMap((prefix, l) =>
    Array.from({ length: prefix + fftSize }, (_, n) => {
      const sample = [0, 0];
      numbers.forEach((k, i) => {
        const angle = (2 * Math.PI * k * (n - prefix)) / fftSize;
        const [real, imaginary] = symbols.subarray(2 * (l * numbers.length + i));
        sample[0] += gain * (real * Math.cos(angle) - imaginary * Math.sin(angle));
        sample[1] += gain * (real * Math.sin(angle) + imaginary * Math.cos(angle));
      });
      return sample;
    }).flat(),
  );
}

const range = (from: number, to: number) => Array.from({ length: to - from + 1 }, (_, i) => from + i);
const repeated = (value: number, times: number) => new Array(times).fill(value);

describe.each([
  ['15 kHz', { fftSize: 128, subcarriers: 72 }, range(-36, 35), [10, ...repeated(9, 6), 10, 9]],
  [
    '30 kHz',
    { fftSize: 128, subcarriers: 12, subcarrierSpacingHz: '30k' },
    range(-6, 5),
    [11, ...repeated(9, 13), 11],
  ],
  [
    '60 kHz',
    { fftSize: 128, subcarriers: 12, subcarrierSpacingHz: '60k' },
    range(-6, 5),
    [13, ...repeated(9, 27), 13],
  ],
  [
    '120 kHz',
    { fftSize: 128, subcarriers: 12, subcarrierSpacingHz: '120k' },
    range(-6, 5),
    [17, ...repeated(9, 55), 17],
  ],
  [
    'an extended prefix',
    { fftSize: 128, subcarriers: 24, cyclicPrefix: 'extended' },
    range(-12, 11),
    [32, 32],
  ],
  [
    'the LTE downlink',
    { fftSize: 128, subcarriers: 72, skipDc: true },
    [...range(-36, -1), ...range(1, 36)],
    [10, 9],
  ],
  ['the grid of ofdm-5mhz', { fftSize: 512, subcarriers: 300 }, range(-150, 149), [40, 36]],
  ['odd sizes', { fftSize: 45, subcarriers: 45, cyclicPrefix: [7, 0, 3] }, range(-22, 22), [7, 0, 3, 7]],
  ['one subcarrier', { fftSize: 4, subcarriers: 1, cyclicPrefix: 4 }, [0], [4, 4]],
])('with %s', (_name, settings, numbers, prefixes) => {
  const waveform = createOfdm(settings);
  const symbols = gaussianFloats(2 * numbers.length * prefixes.length, 1);
  const plain = plainOfdm(symbols, numbers, settings.fftSize, prefixes, waveform.gain);

  test('the modulator equals the definition', () => {
    expect(errorDb(modulate(waveform, symbols), plain)).toBeLessThan(-120);
  });

  test('the demodulator reads the definition', () => {
    expect(errorDb(demodulate(waveform, Float32Array.from(plain)), symbols)).toBeLessThan(-120);
  });

  test('the preamble repeats where it says', () => {
    const { startSample, samples, lagSamples } = waveform.preamble.repeat;
    const run = (start: number) => preambleSamples(waveform).subarray(2 * start, 2 * (start + samples));
    expect(errorDb(run(startSample + lagSamples), run(startSample))).toBeLessThan(-120);
  });
});

test.each([
  ['ofdm-1.4mhz', 1.92e6, 6 * 180e3, 14],
  ['ofdm-5mhz', 7.68e6, 25 * 180e3, 14],
  ['ofdm-20mhz', 30.72e6, 106 * 180e3, 14],
  ['ofdm-100mhz', 122.88e6, 273 * 360e3, 28],
])('a subframe of %s lasts 1 ms at −12 dBFS', (name, sampleRateHz, occupiedBandwidthHz, blocks) => {
  const { waveform } = loadProfile(name);
  const symbols = gaussianFloats(2 * blocks * waveform.symbolsPerBlock, 2).map(
    (x) => Math.sign(x) * Math.SQRT1_2,
  );
  const samples = modulate(waveform, symbols);
  expect(waveform).toMatchObject({ sampleRateHz, occupiedBandwidthHz });
  expect(samples.length / 2).toBe(sampleRateHz / 1000);
  expect(10 * Math.log10(meanPower(samples))).toBeCloseTo(-12, 0.7);
});

test.each(NATIVE_BACKENDS)(
  'the fused modulator and analyser on %s equal the plain ones for any allocation',
  (backend) => {
    const settings = fc.record({
      fftSize: fc.constantFrom(256, 512, 2048),
      subcarriers: fc.oneof(fc.integer({ min: 1, max: 40 }), fc.integer({ min: 220, max: 255 })),
      cyclicPrefix: fc.array(fc.nat(256), { minLength: 1, maxLength: 4 }),
      skipDc: fc.boolean(),
      subcarrierSpacingHz: fc.constant(15_000),
    });
    fc.assert(
      fc.property(settings, (chosen) => {
        const symbols = gaussianFloats(2 * 3 * chosen.subcarriers, 1);
        const [fused, plain] = [true, false].map((isFused) => {
          const modulator = withBackend(backend, () => new OfdmModulator(new Numerology(chosen), isFused));
          const output = new Float32Array(2 * 7 * (chosen.fftSize + 256)).fill(0.1);
          modulator.modulate(
            symbols,
            output.subarray(1 + 2 * modulator.modulate(symbols, output.subarray(1))),
          );
          expect(() => modulator.modulate(symbols, output.subarray(0, 6 * chosen.fftSize - 1))).toThrow(
            RangeError,
          );
          const analyser = withBackend(backend, () => new OfdmAnalyser(new Numerology(chosen), isFused));
          const bins = new Float32Array(symbols.length + 3).fill(0.1);
          analyser.analyse(output.subarray(1), 5, bins.subarray(1, -2));
          expect(() => analyser.analyse(output.subarray(0, 6 * chosen.fftSize - 1), 0, bins)).toThrow(
            RangeError,
          );
          return concatenate([output, bins]);
        });
        expect(errorDb(fused, plain)).toBeLessThan(-125);
      }),
    );
  },
);

test('any chunking gives the same result, and the last block is padded with zeros', () => {
  const { waveform } = loadProfile('ofdm-1.4mhz');
  const symbols = gaussianFloats(2 * (72 * 9 + 5), 3);
  const samples = modulate(waveform, symbols);
  expect(
    errorDb(demodulate(waveform, samples), concatenate([symbols, new Float32Array(2 * 67)])),
  ).toBeLessThan(-120);
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 1, max: 300 }), { minLength: 1 }), (sizes) => {
      expect(errorDb(modulate(waveform, symbols, sizes), samples)).toBe(-Infinity);
      expect(errorDb(demodulate(waveform, samples, sizes), demodulate(waveform, samples))).toBe(-Infinity);
    }),
    { numRuns: 30 },
  );
});

test.each([
  [{ fftSize: 128, subcarriers: 129 }, /do not fit/],
  [{ fftSize: 128, subcarriers: 128, skipDc: true }, /do not fit/],
  [{ fftSize: 100, subcarriers: 12 }, /multiple of 128/],
  [{ fftSize: 128, subcarriers: 12, subcarrierSpacingHz: 1000 }, /defined at 15, 30, 60 and 120 kHz/],
  [{ fftSize: 128, subcarriers: 12, cyclicPrefix: 129 }, /longer than the fftSize/],
  [{ fftSize: 1 << 20, subcarriers: 12 }, /fftSize must be/],
])('refuses %j', (settings, cause) => {
  expect(() => createOfdm(settings)).toThrow(cause);
});
