import { describe, expect, test } from 'vitest';
import { emissionOf, PAPER_GOAL } from '../../reproduce/papers/window-filter.js';
import { readDesignFile } from '../../src/config/design-file.js';
import { designWindowFilter } from '../../src/design/window-filter/index.js';
import { measureWindowFilter, wolaEmissionDb } from '../../src/design/window-filter/metrics.js';
import { minimumPhaseTaps } from '../../src/design/prototype/minimum-phase.js';
import { autocorrelation } from '../../src/design/solvers/vectors.js';
import { type Subband } from '../../src/design/window-filter/subband.js';
import { multiplyRows } from '../../src/dsp/kernels/arithmetic.js';
import { SpectrumEstimator } from '../../src/measure/spectrum.js';
import { InputError } from '../../src/support/errors.js';
import { packagePath } from '../../src/support/paths.js';
import { WindowFilterDesign } from '../../src/waveforms/window-filter/design.js';
import { windowFilter } from '../../src/waveforms/window-filter/index.js';
import { errorDb, gaussianFloats, meanPower } from '../helpers/signals.js';

function transform(values: readonly number[], angle: number) {
  return [Math.cos, Math.sin].map((part) =>
    values.reduce((sum, value, n) => sum + value * part(-angle * n), 0),
  );
}

/** The spectrum by its definition: the filter's power times the sum of the pulse's on every subcarrier. */
function plainEmissionDb(subband: Subband, { window, taps }: WindowFilterDesign) {
  const { fftSize, subcarriers, prefixSamples, guardSubcarriers } = subband;
  const pulse = [...window.slice(fftSize - prefixSamples), ...window];
  const power = (values: number[], angle: number) => Math.hypot(...transform(values, angle)) ** 2;
  let peak = 0;
  for (let at = (subcarriers + 1) / 2 + guardSubcarriers; at <= fftSize / 2; at += 1 / 64) {
    const angleFrom = (k: number) => (2 * Math.PI * (at - k)) / fftSize;
    let sum = 0;
    for (let k = -(subcarriers - 1) / 2; k < subcarriers / 2; k++) sum += power(pulse, angleFrom(k));
    peak = Math.max(peak, (power(taps, angleFrom(0)) * sum) / pulse.length ** 2);
  }
  return 10 * Math.log10(peak);
}

test.each([
  ['pure filter', {}, -40.05],
  ['pure window', {}, -31.84],
  ['WOLA', {}, -27.79],
  ['joint', { snrLossDb: 1.2 }, -47.61],
  ['pure filter', { guardSubcarriers: 8.5 }, -61.52],
  ['pure window', { guardSubcarriers: 8.5 }, -39.94],
  ['WOLA', { guardSubcarriers: 8.5 }, -50.83],
  ['WOLA', { guardSubcarriers: 1 }, -17.45],
  ['joint', { guardSubcarriers: 1, prefixSamples: 8, taps: 9 }, -25.56],
  ['pure window', { guardSubcarriers: 1, prefixSamples: 8 }, -25.27],
  ['WOLA', { guardSubcarriers: 1, prefixSamples: 8, taps: 9 }, -15.01],
  ['pure filter', { guardSubcarriers: 1.2, rippleDb: 1 }, -29.7],
] as const)('%s with %j emits %d dB', (method, changes, expectedDb) => {
  expect(Math.abs(emissionOf(method, changes) - expectedDb)).toBeLessThan(0.1);
});

test('plain OFDM emits −21.94 dB', () => {
  expect(wolaEmissionDb(PAPER_GOAL, 0)).toBeCloseTo(-21.94, 2);
});

describe("the paper's joint design", () => {
  const { design, metrics, rounds } = designWindowFilter(PAPER_GOAL);
  const settings = { subcarrierSpacingHz: 15e3, fftSize: 128, subcarriers: 12, cyclicPrefix: 32 };
  const waveform = windowFilter.create({ ...settings, design });
  const symbols = gaussianFloats(2 * 12 * 8000, 1).map((value) => Math.sign(value) * Math.SQRT1_2);
  const samples = new Float32Array(2 * 160 * 8000);
  waveform.createModulator().modulate(symbols, samples);

  test('has the known figures', () => {
    const near = (value: number) => expect.closeTo(value, 2);
    expect(metrics).toEqual({ emissionDb: near(-45.55), rippleDb: near(0.5), snrLossDb: near(0.5) });
    expect(rounds).toBeLessThanOrEqual(4);
    expect([Math.min(...design.window), Math.max(...design.window)]).toEqual([0.598, 1.329].map(near));
    expect(design.taps.slice(0, 3)).toEqual([0.182, 0.03, 0.114].map(near));
  });

  test('is sent with the power of plain OFDM, and the emission that was predicted', () => {
    const estimator = new SpectrumEstimator({ size: 4096, window: 'hann', overlap: 0.5 });
    const bins = new Float32Array(4096);
    estimator.push(samples);
    estimator.readPower(bins);
    const stopBand = bins.filter((_, k) => Math.abs((k - 2048) / 32 + 0.5) >= 10);
    const subcarrierPeak = (waveform.gain ** 2 * 160 * estimator.noiseBandwidthBins) / 4096;
    expect(Math.abs(10 * Math.log10(Math.max(...stopBand) / subcarrierPeak) + 45.4)).toBeLessThan(0.5);
    expect(meanPower(samples) / waveform.gain ** 2).toBeCloseTo(12, 1);
  });

  test('comes back exactly through a channel that fills the rest of the prefix', () => {
    const channel = [...gaussianFloats(17, 2)];
    const blocks = 20;
    const received = samples
      .slice(0, 2 * 160 * blocks)
      .map((_, i) => channel.reduce((sum, tap, lag) => sum + tap * (samples[i - 2 * lag] ?? 0), 0));
    // The paths reach 8 samples to either side of their middle, where a receiver would put the frame's start.
    const bins = new Float32Array(2 * 12 * blocks);
    waveform.createAnalyser().analyse(received.subarray(2 * (waveform.windowStart(0) + 8)), 0, bins);
    const angles = [...waveform.binFrequencies].map((frequency) => 2 * Math.PI * frequency);
    const gains = Float32Array.from(angles.flatMap((angle) => transform(channel, angle)));
    multiplyRows(
      gains,
      Float32Array.from(angles.flatMap((angle) => [Math.cos(8 * angle), Math.sin(8 * angle)])),
      gains,
    );
    const equaliser = waveform.createEqualiser();
    equaliser.setChannel(gains, new Float32Array(12));
    equaliser.equalise(bins, bins);
    expect(errorDb(bins, symbols.subarray(0, bins.length))).toBeLessThan(-110);
  });
});

test.each([
  { fftSize: 30, subcarriers: 7, prefixSamples: 5, guardSubcarriers: 1.3, taps: 6 },
  { fftSize: 17, subcarriers: 4, prefixSamples: 17, guardSubcarriers: 0, taps: 2 },
  { fftSize: 16, subcarriers: 1, prefixSamples: 0, guardSubcarriers: 2, taps: 1 },
  { fftSize: 4, subcarriers: 2, prefixSamples: 1, guardSubcarriers: 0.4, taps: 2 },
])('a design for %j keeps its limits, and its emission is that of the definition', (sizes) => {
  const goal = { ...PAPER_GOAL, ...sizes };
  const { design, metrics } = designWindowFilter(goal);
  expect(metrics.emissionDb).toBeCloseTo(plainEmissionDb(goal, design), 1);
  expect(metrics.emissionDb).toBeLessThan(wolaEmissionDb(goal, 0));
  expect(Math.max(metrics.rippleDb, metrics.snrLossDb)).toBeLessThan(0.51);
});

test('the minimum-phase factor turns a zero outside the unit circle inwards', () => {
  const taps = minimumPhaseTaps(autocorrelation(Float64Array.of(1, -2)));
  expect([...taps]).toEqual([expect.closeTo(2, 9), expect.closeTo(-1, 9)]);
});

test('the shipped design reaches what its file says', () => {
  const path = packagePath('config/designs/joint-5mhz.json');
  const { design, metrics } = readDesignFile(path, 'window-filter', WindowFilterDesign);
  const subband = { fftSize: 512, subcarriers: 300, prefixSamples: 36, guardSubcarriers: 32 };
  const measured = measureWindowFilter(
    subband,
    Float64Array.from(design.window),
    Float64Array.from(design.taps),
  );
  for (const [name, value] of Object.entries(measured))
    expect(metrics).toHaveProperty(name, expect.closeTo(value, 3));
});

test.each([
  [{ taps: 34 }, /at most 33/],
  [{ guardSubcarriers: 57.5 }, /no stop band/],
  [{ subcarriers: 129 }, /subcarriers must be/],
  [{ fftSize: 4096 }, /FFT size must be/],
  [{ rippleDb: 0 }, /ripple/],
  [{ snrLossDb: NaN }, /SNR loss/],
])('refuses %j', (changes, cause) => {
  const design = () => designWindowFilter({ ...PAPER_GOAL, ...changes });
  expect(design).toThrow(InputError);
  expect(design).toThrow(cause);
});
