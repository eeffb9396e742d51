import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { GfdmModulator, TRANSMITTER_FORMS } from '../../../src/waveforms/gfdm/modulator.js';
import type { GfdmSettings } from '../../../src/waveforms/gfdm/settings.js';
import { ofdm } from '../../../src/waveforms/ofdm/index.js';
import { SymbolDemodulator } from '../../../src/waveforms/symbol-demodulator.js';
import { Dense, gfdmOf, modulo, pairAt, times, transmitterMatrix, turn } from '../../helpers/gfdm.js';
import { ALL_BACKENDS, withBackend } from '../../helpers/kernels.js';
import { chunksOf, concatenate, errorDb, gaussianFloats, meanPower } from '../../helpers/signals.js';
import { modulate } from '../../helpers/waveforms.js';

const RC = { filter: 'raised-cosine', rollOff: 0.7 } as const;
const randomPulse = (size: number) =>
  ({
    filter: 'custom',
    pulse: { real: [...gaussianFloats(size, 1)], imaginary: [...gaussianFloats(size, 2)] },
  }) as const;

/** A·d for each block, extended at both ends, ramped and overlapped. */
function byDefinition(waveform: ReturnType<typeof gfdmOf>, symbols: Float32Array) {
  const { size, prefixSamples: L, rampSamples: W, amplitude, symbolsPerBlock } = waveform.pulse.lattice;
  const blocks = [...chunksOf(symbols, [symbolsPerBlock])];
  const samples = new Float64Array(2 * (blocks.length * (size + L + W) + W));
  const matrix = transmitterMatrix(waveform);
  blocks.forEach((block, index) => {
    const x = matrix.apply(block);
    for (let i = 0; i < 2 * (size + L + 2 * W); i++) {
      const fromEnd = Math.min(i >> 1, size + L + 2 * W - 1 - (i >> 1));
      const height = fromEnd < W ? (1 - Math.cos((Math.PI * (fromEnd + 0.5)) / W)) / 2 : 1;
      samples[2 * index * (size + L + W) + i] += amplitude * height * x[modulo(i - 2 * (L + W), 2 * size)];
    }
  });
  return samples;
}

const CASES: [number, number, Partial<GfdmSettings>][] = [
  [8, 4, { filter: 'modified-dirichlet', cyclicPrefix: 8 }],
  [8, 5, { ...RC, cyclicPrefix: 31, rampSamples: 9 }],
  [6, 3, { filter: 'martin', tones: 3 }],
  [
    32,
    16,
    { ...RC, halfBinShift: true, subcarriers: 21, guardSubsymbols: 1, cyclicPrefix: 5, rampSamples: 19 },
  ],
  [2, 1, {}],
  [7, 33, { ...randomPulse(231), guardSubsymbols: 4, rampSamples: 1 }],
  [77, 2, { subcarriers: [{ first: 20, last: 38 }, { first: -38, last: -37 }] }], // prettier-ignore
  [60, 9, { ...randomPulse(540), subcarriers: 17, cyclicPrefix: 3 }],
  [19, 17, { filter: 'root-raised-cosine', rollOff: 1 }],
  [128, 15, { subcarriers: [{ first: -9, last: 8 }], cyclicPrefix: 16 }],
];

describe.each(CASES)('%i subcarriers by %i subsymbols', (K, M, settings) => {
  const waveform = gfdmOf(K, M, { ...settings, receiver: 'zero-forcing' });
  const symbols = gaussianFloats(4 * waveform.symbolsPerBlock, K);

  test('both forms follow the definition on every instruction set', () => {
    const expected = byDefinition(waveform, symbols);
    for (const backend of ALL_BACKENDS) {
      for (const transmitter of TRANSMITTER_FORMS) {
        const samples = withBackend(backend, () =>
          modulate(gfdmOf(K, M, { ...settings, transmitter }), symbols),
        );
        expect(errorDb(samples, expected), `${transmitter} on ${backend}`).toBeLessThan(-125);
      }
    }
  });

  test.each(ALL_BACKENDS)('zero forcing on %s gives the symbols back', (backend) => {
    const samples = modulate(waveform, symbols);
    const blocks: Float32Array[] = [];
    withBackend(backend, () =>
      new SymbolDemodulator(waveform, (block) => blocks.push(block.slice())).push(samples),
    );
    expect(errorDb(concatenate(blocks), symbols)).toBeLessThan(-110);
  });
});

test.each(TRANSMITTER_FORMS)('the %s form, where it computes in float64, is exact to 1e-10', (form) => {
  const waveform = gfdmOf(8, 5, RC);
  const symbols = gaussianFloats(80, 1);
  const samples = new Float64Array(80);
  withBackend('typescript', () =>
    new GfdmModulator(waveform.pulse, form).modulate(symbols, samples as never),
  );
  expect(errorDb(samples, byDefinition(waveform, symbols))).toBeLessThan(-200);
});

test('the modified Dirichlet filter gives the samples of an independent model', () => {
  const waveform = gfdmOf(4, 2, { filter: 'modified-dirichlet' });
  // The model counts subcarriers from DC, and a modulator from the lowest frequency.
  const symbols = Float32Array.from([3, 4, 1, 2, 7, 8, 5, 6].flatMap((value) => [value, 0]));
  const expected = [5.304482, 1.530734, -1, -1, -1, 0, -1, 1, 12.695518, -1.530734, -1, -1, -1, 0, -1, 1];
  const samples = modulate(waveform, symbols).map((value) => value / waveform.pulse.lattice.amplitude);
  expect(errorDb(samples, expected)).toBeLessThan(-120);
});

describe("Farhang-Boroujeny and Moradi's forms give the same samples", () => {
  const [K, M, D] = [6, 5, 30];
  const waveform = gfdmOf(K, M, { filter: 'martin', tones: 4 });
  const symbols = gaussianFloats(2 * D, 3);
  const samples = modulate(waveform, symbols).map((value) => value / waveform.pulse.lattice.amplitude);
  const subsymbol = (m: number) => symbols.subarray(2 * K * m, 2 * K * (m + 1));
  const sumOverSubsymbols = (part: (m: number) => ArrayLike<number>) =>
    Array.from({ length: M }, (_, m) => part(m)).reduce((a, b) => Array.from(a, (value, i) => value + b[i]));

  test('spreading each symbol over a few tones', () => {
    const tones = [1, 0.97195983, Math.SQRT1_2, 0.23514695];
    const norm = Math.sqrt(D * tones.reduce((sum, tone) => sum + 2 * tone ** 2, -1));
    const spreading = new Dense(D, K, (bin, i) => {
      const distance = Math.abs(modulo(bin - (i - K / 2) * M + D / 2, D) - D / 2);
      return [(tones[distance] ?? 0) / norm, 0];
    });
    const delayedIdft = (m: number) => new Dense(D, D, (n, bin) => turn((bin * (n - m * K)) / D));
    expect(
      errorDb(
        samples,
        sumOverSubsymbols((m) => delayedIdft(m).apply(spreading.apply(subsymbol(m)))),
      ),
    ).toBeLessThan(-125);
  });

  test('windowing and adding up OFDM symbols', () => {
    const g = waveform.pulse.samples();
    const idft = new Dense(K, K, (n, i) => turn(((i - K / 2) * n) / K));
    const windowed = (m: number) => {
      const ofdmSymbol = idft.apply(subsymbol(m));
      return new Dense(D, 1, (n) => times(pairAt(g, modulo(n - m * K, D)), pairAt(ofdmSymbol, n % K))).values;
    };
    expect(errorDb(samples, sumOverSubsymbols(windowed))).toBeLessThan(-125);
  });
});

test('one subsymbol is OFDM, at the same gain', () => {
  const waveform = gfdmOf(64, 1, { subcarriers: 37, cyclicPrefix: 9 });
  const plain = ofdm.create({
    subcarrierSpacingHz: 1e3,
    fftSize: 64,
    subcarriers: 37,
    cyclicPrefix: 9,
    skipDc: false,
  });
  const symbols = gaussianFloats(6 * 37, 1);
  expect(errorDb(modulate(waveform, symbols), modulate(plain, symbols))).toBeLessThan(-125);
  expect(waveform.gain).toBeCloseTo(plain.gain, 12);
});

test('symbols of unit power go out at −12 dBFS, guards or not', () => {
  const waveform = gfdmOf(32, 5, { ...RC, subcarriers: 11, guardSubsymbols: 1 });
  const symbols = gaussianFloats(2000 * waveform.symbolsPerBlock, 1);
  expect(10 * Math.log10(meanPower(modulate(waveform, symbols)) / meanPower(symbols))).toBeCloseTo(-12, 1);
});

test('the samples do not depend on the chunking, nor on an earlier burst', () => {
  const waveform = gfdmOf(12, 3, { subcarriers: 7, cyclicPrefix: 4, rampSamples: 6 });
  const symbols = gaussianFloats(2 * 21 * 9, 1);
  const expected = modulate(waveform, symbols);
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 1, max: 70 }), { minLength: 1 }), (sizes) => {
      expect(modulate(waveform, symbols, sizes)).toEqual(expected);
    }),
    { seed: 1, numRuns: 20 },
  );
  const modulator = waveform.createModulator();
  const samples = new Float32Array(expected.length);
  for (let burst = 0; burst < 2; burst++)
    modulator.finish(samples.subarray(2 * modulator.modulate(symbols, samples)));
  expect(samples).toEqual(expected);
  expect(modulator.finish(samples)).toBe(0);
});

test('buffers that are too short are refused', () => {
  const waveform = gfdmOf(8, 3, { cyclicPrefix: 2 });
  const floats = (length: number) => new Float32Array(length);
  expect(() => waveform.createModulator().modulate(floats(48), floats(51))).toThrow(RangeError);
  expect(() => waveform.createAnalyser().analyse(floats(99), 0, floats(96))).toThrow(RangeError);
  expect(() => waveform.createEqualiser().equalise(floats(96), floats(95))).toThrow(RangeError);
});
