import { expect, test } from 'vitest';
import * as gabor from '../../src/library/gabor.js';
import { InputError } from '../../src/support/errors.js';
import { meanPower, tone } from '../helpers/signals.js';
import { noise, plainDgt, relativeError } from '../transforms/gabor/helpers.js';

const LATTICE = { hop: 4, channels: 6 };
const HANN = gabor.firWindow('hann', 12);
const SIGNAL = noise(48, 1);
const SCALE = { lowest: 0.05, highest: 0.4, binsPerOctave: 3 };

test.each<gabor.Lattice>([LATTICE, { ...LATTICE, skew: [1, 2] }, { ...LATTICE, skew: [2, 3] }])(
  'on %j, the transform is as defined, and the canonical windows undo it',
  (lattice) => {
    const length = gabor.fittingLength(lattice, 50);
    const [signal, skew] = [noise(length, 2), lattice.skew ? lattice.skew[0] / lattice.skew[1] : 0];
    const coefficients = gabor.dgt(signal, HANN, lattice);
    const back = gabor.inverseDgt(
      coefficients,
      gabor.canonicalWindow('dual', HANN, lattice, length),
      lattice,
    );
    expect(relativeError(coefficients, plainDgt(signal, HANN, lattice, skew))).toBeLessThan(1e-12);
    expect(relativeError(back, signal)).toBeLessThan(1e-12);
    const tight = gabor.canonicalWindow('tight', HANN, lattice, length);
    expect(gabor.frameBounds(tight, lattice, length)).toEqual({
      lower: expect.closeTo(1, 10),
      upper: expect.closeTo(1, 10),
    });
  },
);

test('joint duals add up to the signal, where neither window is a frame alone', () => {
  const lattice = { hop: 8, channels: 6 };
  const windows = [gabor.firWindow('hann', 6), noise(20, 3)];
  const [first, second] = gabor
    .jointCanonicalWindows('dual', windows, lattice, 48)
    .map((dual, i) => gabor.inverseDgt(gabor.dgt(SIGNAL, windows[i], lattice), dual, lattice));
  expect(
    relativeError(
      first.map((value, i) => value + second[i]),
      SIGNAL,
    ),
  ).toBeLessThan(1e-10);
});

test('a short window and its dual meet the conditions of a stream, and it alone does not', () => {
  const window = gabor.firWindow('hann', 6);
  expect(
    gabor.dualityError(window, gabor.canonicalWindow('dual', window, LATTICE, 48), LATTICE),
  ).toBeLessThan(1e-12);
  expect(gabor.dualityError(window, window, LATTICE)).toBeGreaterThan(1);
});

test.each([16, 12])('segments of 16 taps and %i coefficients give the signal back', (size) => {
  const taps = Float64Array.from({ length: 16 }, (_, i) => Math.sin((Math.PI * i) / 16) ** 2);
  const segments = Array.from({ length: 8 }, (_, n) => ({ centre: 6 * n, taps, size }));
  const frame = gabor.createNonstationaryFrame('time', segments, 48);
  expect(relativeError(frame.invert(frame.analyse(SIGNAL)), SIGNAL)).toBeLessThan(1e-12);
});

test('constant Q finds a tone at one of its centres, and gives signals back, whole or in slices', () => {
  const whole = gabor.createConstantQ(SCALE, 1000);
  const powers = whole
    .analyse(Float64Array.from(tone(1000, -0.1)))
    .map((values) => meanPower(values) * values.length);
  expect(whole.centres[powers.indexOf(Math.max(...powers))]).toBe(-0.1);
  const signal = noise(1000, 1);
  expect(relativeError(whole.invert(whole.analyse(signal)), signal)).toBeLessThan(1e-12);

  const sliced = gabor.createSlicedConstantQ(SCALE, 500);
  const hops = [0, 1, 2, 3].map((n) => signal.subarray(2 * n * sliced.hop, 2 * (n + 1) * sliced.hop));
  const back = hops.map((samples) => sliced.invert(sliced.analyse(samples)));
  for (const n of [1, 2, 3]) expect(relativeError(back[n], hops[n - 1])).toBeLessThan(1e-12);
});

test.each<[() => unknown, RegExp]>([
  [() => gabor.firWindow('hamming' as never, 8), /name must be one of/],
  [() => gabor.periodicGaussian(8, '1' as never), /ratio/],
  [() => gabor.fittingLength({ hop: 4 } as never, 10), /channels is missing/],
  [() => gabor.dgt(new Float32Array(96) as never, HANN, LATTICE), /signal must be a Float64Array/],
  [() => gabor.dgt(noise(50, 1), HANN, LATTICE), /no multiple of 12/],
  [
    () =>
      gabor.dgt(
        SIGNAL,
        HANN.map(() => NaN),
        LATTICE,
      ),
    /finite/,
  ],
  [() => gabor.dgt(SIGNAL, HANN, { ...LATTICE, skew: [2, 4] }), /lowest terms/],
  [() => gabor.inverseDgt(noise(7, 1), HANN, LATTICE), /no whole number of frames/],
  [() => gabor.createGaborTransform(HANN, LATTICE, 24).analyse(SIGNAL), /24 complex values, not 48/],
  [() => gabor.realDgt(SIGNAL, noise(6, 1), LATTICE), /no imaginary parts/],
  [() => gabor.lockPhase(SIGNAL, { ...LATTICE, skew: [1, 2] }), /no lattice with a skew/],
  [() => gabor.canonicalWindow('inverse' as never, HANN, LATTICE, 48), /kind must be/],
  [() => gabor.jointCanonicalWindows('dual', [], LATTICE, 48), /1 to 64 entries/],
  [
    () => gabor.createNonstationaryFrame('time', [{ centre: 0, taps: Float64Array.of(1), size: 4 }], 4),
    /covers sample 1/,
  ],
  [() => gabor.createConstantQ({ ...SCALE, lowest: 100 }, 1000), /lowest frequency/],
  [() => gabor.createConstantQ(SCALE, 1000).invert([]), /entries/],
  [() => gabor.createSlicedConstantQ(SCALE, 501), /even/],
])('bad argument %# is refused', (call, cause) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(cause);
});
