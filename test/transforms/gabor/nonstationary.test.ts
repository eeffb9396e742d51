import { expect, test } from 'vitest';
import * as gabor from '../../../src/transforms/gabor/index.js';
import { dot, realPart } from '../../../src/transforms/gabor/vectors.js';
import { inTimeOrder } from '../../../src/transforms/gabor/windows.js';
import { errorDb, tone } from '../../helpers/signals.js';
import { noise, relativeError } from './helpers.js';

const SCALE = { lowest: 0.01, highest: 0.5, binsPerOctave: 6 };
const hann = (length: number) => realPart(inTimeOrder(gabor.firWindow('hann', length)));
const joined = (parts: Float64Array[]) => parts.flatMap((part) => [...part]);

test('equal segments in time give the phase-locked Gabor transform', () => {
  const lattice = { hop: 4, channels: 6 };
  const segments = Array.from({ length: 12 }, (_, n) => ({ centre: 4 * n, taps: hann(15), size: 6 }));
  const signal = noise(48, 1);
  const expected = gabor.lockPhase(gabor.dgt(signal, gabor.firWindow('hann', 15), lattice), lattice);
  const actual = joined(new gabor.NonstationaryFrame('time', segments, 48).analyse(signal));
  expect(relativeError(actual, expected)).toBeLessThan(1e-12);
});

test.each(['time', 'frequency'] as const)(
  'unequal segments in %s have exact duals and tight forms',
  (domain) => {
    const segments = [
      [0, 48],
      [20, 24],
      [30, 12],
      [36, 12],
      [46, 24],
      [70, 48],
    ].map(([centre, size]) => ({ centre, size, taps: hann(size) }));
    const frame = new gabor.NonstationaryFrame(domain, segments, 100);
    const signal = noise(100, 1);
    expect(relativeError(frame.canonical('dual').synthesise(frame.analyse(signal)), signal)).toBeLessThan(
      1e-12,
    );
    const tight = Float64Array.from(joined(frame.canonical('tight').analyse(signal)));
    expect(dot(tight, tight) / dot(signal, signal)).toBeCloseTo(1, 12);
  },
);

test('constant-Q filters double in an octave, find a tone on its own side, and invert', () => {
  const filters = gabor.constantQFilters(SCALE);
  const wanted = filters.findIndex(({ centre }) => centre === -0.04);
  expect(filters[wanted - 6].centre).toBeCloseTo(-0.08);
  expect(filters[wanted - 6].width / filters[wanted].width).toBeCloseTo(2);
  const frame = gabor.filterFrame(filters, 5000);
  const energies = frame
    .analyse(Float64Array.from(tone(5000, -0.04)))
    .map((channel) => dot(channel, channel));
  expect(energies[wanted] / 5000).toBeCloseTo(1, 5);
  expect(Math.max(...energies.toSpliced(wanted, 1)) / 5000).toBeLessThan(1e-2);
  expect(frame.bounds().upper / frame.bounds().lower).toBeLessThan(4);
  const signal = noise(5000, 1);
  expect(relativeError(frame.canonical('dual').synthesise(frame.analyse(signal)), signal)).toBeLessThan(
    1e-12,
  );
});

test('slices give the stream back, and joined they come close to the unsliced transform', () => {
  const [hop, slices] = [1024, 8];
  const frame = gabor.filterFrame(gabor.constantQFilters({ ...SCALE, lowest: 0.05 }), 2 * hop, 32);
  const sliced = new gabor.SlicedTransform(frame, hop / 2);
  const signal = noise(slices * hop, 1);
  const analysed = Array.from({ length: slices }, (_, j) =>
    sliced.analyse(signal.subarray(2 * j * hop, 2 * (j + 1) * hop)),
  );
  const back = joined(analysed.map((channels) => sliced.synthesise(channels)));
  expect(relativeError(back.slice(2 * hop), signal.subarray(0, -2 * hop))).toBeLessThan(1e-12);

  // The same filters, sampled four times as finely.
  const whole = gabor.constantQFilters({ ...SCALE, lowest: 0.05 }).map((filter, m) => ({
    ...filter,
    centre: frame.segments[m].centre / frame.length,
  }));
  const unsliced = gabor.filterFrame(whole, slices * hop, 4 * 32).analyse(signal);
  for (const j of [2, 3]) {
    const channels = analysed[j].map((values, m) =>
      values.subarray(values.length / 2).map((value, i) => value + analysed[j + 1][m][i]),
    );
    const expected = unsliced.map((values) =>
      values.subarray((j * values.length) / slices, ((j + 1) * values.length) / slices),
    );
    expect(errorDb(joined(channels), joined(expected))).toBeLessThan(-50);
  }
});

test('iteration inverts a frame with too few coefficients for a short dual, and the diagonal speeds it up', () => {
  const { segments } = gabor.filterFrame(gabor.constantQFilters(SCALE), 2048);
  const thinned = segments.map(({ centre, taps }) => ({
    centre,
    taps,
    size: Math.ceil((centre % 1024 ? 0.62 : 1) * taps.length),
  }));
  const frame = new gabor.NonstationaryFrame('frequency', thinned, 2048);
  expect(() => frame.canonical('dual')).toThrow(/only iteration/);
  expect(frame.redundancy).toBeLessThan(1.35);
  const signal = noise(2048, 1);
  const { solution, steps, converged } = frame.invert(frame.analyse(signal));
  expect(converged).toBe(true);
  expect(relativeError(solution, signal)).toBeLessThan(1e-12);
  expect(gabor.invertIteratively(frame, frame.analyse(signal), { maxSteps: steps }).converged).toBe(false);
});
