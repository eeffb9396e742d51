import { expect, test } from 'vitest';
import { chosenProducts } from '../../../src/dsp/kernels/chosen-products.js';
import { multiplyRows } from '../../../src/dsp/kernels/arithmetic.js';
import { WindowFilterEqualiser } from '../../../src/waveforms/window-filter/equaliser.js';
import { AWKWARD_LENGTHS, expectTwinsAgree } from '../../helpers/kernels.js';
import { errorDb, gaussianFloats } from '../../helpers/signals.js';

/** Deep, and not symmetric. */
const WINDOW = Array.from({ length: 64 }, (_, n) => 1 + 0.4 * Math.sin(n / 5) + 0.2 * Math.cos(n * n));

/** Applies A[p][q] = mean(w[m]·e^(−j2π(p − q)m/M)) to each block, and then the channel. */
function binsOf(symbols: Float32Array, gains: Float32Array) {
  const size = gains.length / 2;
  const bins = new Float32Array(symbols.length);
  for (let p = 0; p < size; p++) {
    for (let q = 0; q < size; q++) {
      const [real, imaginary] = [Math.cos, Math.sin].map((part) =>
        WINDOW.reduce((sum, height, m) => sum + (height * part((-2 * Math.PI * (p - q) * m) / 64)) / 64, 0),
      );
      for (let first = 0; first < symbols.length; first += 2 * size) {
        bins[first + 2 * p] += real * symbols[first + 2 * q] - imaginary * symbols[first + 2 * q + 1];
        bins[first + 2 * p + 1] += real * symbols[first + 2 * q + 1] + imaginary * symbols[first + 2 * q];
      }
    }
  }
  multiplyRows(bins, gains, bins);
  return bins;
}

test.each([1, 2, 12, 37, 64])('without noise, %i subcarriers are restored exactly', (size) => {
  const symbols = gaussianFloats(2 * 3 * size, 1);
  const gains = gaussianFloats(2 * size, 2);
  const equaliser = new WindowFilterEqualiser(WINDOW, size);
  const restored = new Float32Array(symbols.length);
  equaliser.setChannel(gains, new Float32Array(size));
  equaliser.equalise(binsOf(symbols, gains), restored);
  expect(errorDb(restored, symbols)).toBeLessThan(-110);
});

test.each([0, 0.1])(
  'a pilot shows its equalised value times the channel, with a noise power of %d',
  (noisePower) => {
    const bins = gaussianFloats(2 * 3 * 37, 1);
    const gains = gaussianFloats(2 * 37, 2);
    const positions = Uint32Array.of(5, 36, 0, 80, 110, 37);
    const equaliser = new WindowFilterEqualiser(WINDOW, 37);
    const expected = new Float32Array(bins.length);
    const seen = new Float32Array(12);
    equaliser.setChannel(gains, new Float32Array(37).fill(noisePower));
    equaliser.equalise(bins, expected);
    multiplyRows(expected, gains, expected);
    equaliser.observe(bins, { positions, inverses: seen.map((_, i) => i % 2) }, seen);
    expect(
      errorDb(
        seen,
        [...positions].flatMap((at) => [-expected[2 * at + 1], expected[2 * at]]),
      ),
    ).toBeLessThan(-110);
  },
);

test('the precisions tell the true error of each subcarrier, and a dead one spares the others', () => {
  const [size, blocks, noisePower] = [40, 3000, 0.01];
  const gains = Float32Array.from({ length: 2 * size }, (_, i) => 0.8 + 0.6 * Math.sin(i)).fill(1e-4, 40, 42);
  const symbols = gaussianFloats(2 * size * blocks, 3).map((value) => value * Math.SQRT1_2);
  const noise = gaussianFloats(symbols.length, 4);
  const bins = binsOf(symbols, gains).map((value, i) => value + noise[i] * Math.sqrt(noisePower / 2));
  const equaliser = new WindowFilterEqualiser(WINDOW, size);
  equaliser.setChannel(gains, new Float32Array(size).fill(noisePower));
  equaliser.equalise(bins, bins);
  const errors = new Float64Array(size);
  bins.forEach((value, i) => (errors[(i >> 1) % size] += (value - symbols[i]) ** 2 / blocks));
  errors.forEach((error, bin) => {
    expect(Math.abs(10 * Math.log10(error * equaliser.precisions[bin]))).toBeLessThan(1);
    if (bin !== 20) expect(error).toBeLessThan(1);
  });
});

test.each(AWKWARD_LENGTHS)('chosen products of length %i agree with their twin', (length) => {
  const [columns, vector] = [gaussianFloats(2 * 3 * length, 1), gaussianFloats(2 * length, 2)];
  expectTwinsAgree(() => {
    const products = new Float32Array(8);
    chosenProducts(columns, Uint32Array.of(2, 0, 1, 2 ** 32 - 1), vector, products);
    return products;
  }, 1e-3);
});

test('chosen products refuse short buffers', () => {
  const floats = (count: number) => new Float32Array(count);
  expect(() => chosenProducts(floats(6), Uint32Array.of(0), floats(8), floats(2))).toThrow(RangeError);
  expect(() => chosenProducts(floats(8), Uint32Array.of(0, 0), floats(8), floats(2))).toThrow(RangeError);
});
