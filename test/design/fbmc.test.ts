// Where no paper prints a figure, it is that of an independent float64 model.
import { describe, expect, test } from 'vitest';
import { holdsGate } from '../../reproduce/paper.js';
import {
  cyclicGaussian,
  frameOperator,
  paper as realFrames,
  realAtoms,
} from '../../reproduce/papers/real-frames.js';
import { paper as twoPhase } from '../../reproduce/papers/two-phase.js';
import { paper as zakOqam } from '../../reproduce/papers/zak-oqam.js';
import { oqamMetrics, oqamOrthogonality } from '../../src/design/fbmc/metrics.js';
import { designTwoPhasePulse } from '../../src/design/fbmc/two-phase.js';
import { designZakPulse } from '../../src/design/fbmc/zak.js';
import { dot } from '../../src/design/solvers/vectors.js';
import { oqamPulses } from '../../src/waveforms/fbmc/pulses.js';
import { phydyasPulse } from '../../src/waveforms/phydyas.js';
import { nearestTightFrame } from '../../src/waveforms/fbmc/tight-frame.js';
import { scaledPulse } from '../../src/waveforms/filter-bank.js';
import { knownSymbols } from '../../src/waveforms/known-symbols.js';
import { createFbmc, demodulate, modulate } from '../helpers/waveforms.js';
import { errorDb } from '../helpers/signals.js';

const metricsOf = (pulse: Float64Array, fftSize: number) => oqamMetrics(oqamPulses(pulse, fftSize), fftSize);

test.each([twoPhase, zakOqam, realFrames])('the figures of $name hold their gates', async (paper) => {
  const rows = [...(await paper.rows())];
  expect(rows.length).toBeGreaterThan(0);
  expect(rows.filter((row) => !holdsGate(row))).toEqual([]);
});

test.each([8, 64])('PHYDYAS pulses for %i subcarriers have their SIR', (fftSize) => {
  expect(metricsOf(phydyasPulse(fftSize, 4), fftSize).sirDb).toBeCloseTo(65.2, 1);
  expect(metricsOf(phydyasPulse(fftSize, 3), fftSize).sirDb).toBeCloseTo(43.4, 1);
});

describe('Zak orthogonalisation', () => {
  test.each([
    { fftSize: 8, length: 64, sirDb: 73.5, attenuationDb: 50.4 },
    { fftSize: 8, length: 192, sirDb: 71.8, attenuationDb: 59.5 },
    { fftSize: 1024, length: 8192, sirDb: 72.2, attenuationDb: 50.3 },
    { fftSize: 64, length: 256, start: 'gaussian' as const, sirDb: 94.5, attenuationDb: 13.8 },
  ])('reaches %j', ({ sirDb, attenuationDb, ...request }) => {
    const metrics = metricsOf(designZakPulse({ start: 'low-pass', ...request }), request.fftSize);
    expect(metrics.sirDb).toBeCloseTo(sirDb, 0.7);
    expect(metrics.attenuationDb).toBeCloseTo(attenuationDb, 0.7);
  });

  test('gives the taps of the first example', () => {
    const taps = designZakPulse({ fftSize: 8, length: 64, start: 'low-pass' }).subarray(32, 36);
    expect([...taps]).toEqual([0.400414, 0.370259, 0.314626, 0.242026].map((tap) => expect.closeTo(tap, 5)));
  });

  test.each([
    [256, 45.5],
    [512, 72.4],
    [1024, 121.8],
    [2048, 212],
  ])('gains from room: %i taps give %d dB', (length, sirDb) => {
    const pulse = designZakPulse({ fftSize: 64, length, start: 'low-pass', startLength: 256 });
    expect(metricsOf(pulse, 64).sirDb).toBeCloseTo(sirDb, 0);
  });

  test.each([50, 63, 65, 72])('takes a length of %i, which is no whole number of symbols', (length) => {
    const pulses = oqamPulses(designZakPulse({ fftSize: 16, length, start: 'gaussian' }), 16);
    expect(pulses.odd).toBeUndefined();
    expect(oqamOrthogonality(pulses, 16).sirDb).toBeGreaterThan(50);
  });
});

test.each([
  { fftSize: 8, symbols: 3, oversampling: 4, distance: 0.043932, boundRatio: 1.1355 },
  { fftSize: 16, symbols: 8, oversampling: 8, distance: 0.23945, boundRatio: 1.1892 },
])('the nearest tight frame has %j', ({ fftSize, symbols, oversampling, distance, boundRatio }) => {
  const start = scaledPulse(cyclicGaussian(fftSize, symbols), Math.sqrt(2 / oversampling));
  const frame = nearestTightFrame(start, fftSize, oversampling);
  const moves = realAtoms(
    frame.pulse.map((tap, i) => tap - start[i]),
    fftSize,
    oversampling,
  );
  expect(frame.boundRatio).toBeCloseTo(boundRatio, 4);
  expect(frame.distance).toBeCloseTo(distance, 5);
  expect(moves.reduce((sum, move) => sum + dot(move, move), 0)).toBeCloseTo(frame.distance, 10);
});

test('the frame operator is sparse, which is why only the pulse has to change', () => {
  const operator = frameOperator(realAtoms(cyclicGaussian(8, 3), 8, 4));
  expect(operator.filter((entry) => Math.abs(entry) > 1e-12).length).toBe(144);
});

describe('a two-phase pulse', () => {
  test.each([
    { overlap: 4, ripple: 6e-4, alone: 5.4, alternating: 64.8 },
    { overlap: 4, ripple: 1.2e-2, alone: 7.1, alternating: 41.4 },
    { overlap: 3, ripple: 4e-3, alone: 20.7, alternating: 48.3 },
  ])('keeps its ripple, and is of use only in alternation: %j', ({ overlap, ripple, alone, alternating }) => {
    const pulse = designTwoPhasePulse({ fftSize: 8, overlap, ripple });
    const lags = Array.from(
      { length: overlap + 1 },
      (_, d) => (d === 0 ? 8 : 16) * dot(pulse.subarray(8 * d), pulse),
    );
    for (let angle = 0; angle < Math.PI; angle += 0.02) {
      expect(Math.abs(lags.reduce((sum, lag, d) => sum + lag * Math.cos(d * angle), -1))).toBeLessThan(
        1.01 * ripple,
      );
    }
    const pulses = oqamPulses(pulse, 8);
    expect(oqamOrthogonality({ ...pulses, odd: undefined }, 8).sirDb).toBeCloseTo(alone, 0);
    expect(oqamOrthogonality(pulses, 8).sirDb).toBeCloseTo(alternating, 0);

    const waveform = createFbmc({ fftSize: 8, subcarriers: 8, design: { fftSize: 8, taps: [...pulse] } });
    const symbols = knownSymbols(1, 8 * 1000);
    expect(-errorDb(demodulate(waveform, modulate(waveform, symbols)), symbols)).toBeCloseTo(alternating, 0);
  });

  test('is as good when stretched to 1024 subcarriers', () => {
    const { attenuationDb, sirDb } = metricsOf(
      designTwoPhasePulse({ fftSize: 1024, overlap: 4, ripple: 6e-4 }),
      1024,
    );
    expect(attenuationDb).toBeGreaterThan(50.4);
    expect(sirDb).toBeGreaterThan(58.5);
  });
});
