import { describe, expect, test } from 'vitest';
import { filterSparse, OVERREAD_SAMPLES, splitParts } from '../../../src/dsp/kernels/filtering.js';
import {
  applyCarrier,
  roundToBits,
  skewQuadrature,
  sumSinusoids,
} from '../../../src/dsp/kernels/impairments.js';
import { resample } from '../../../src/dsp/kernels/resampling.js';
import { Random } from '../../../src/dsp/random.js';
import { ALL_BACKENDS, AWKWARD_LENGTHS, expectTwinsAgree, withBackend } from '../../helpers/kernels.js';
import { gaussianFloats } from '../../helpers/signals.js';

const END = 5000;
const history = {
  real: gaussianFloats(END + OVERREAD_SAMPLES, 1),
  imaginary: gaussianFloats(END + OVERREAD_SAMPLES, 2),
};
const sparse = { offsets: Int32Array.of(40, 0, 3), taps: gaussianFloats(6, 3), slopes: null };
const slopes = gaussianFloats(6, 4).map((value) => value / 4000);
const polyphase = { rows: gaussianFloats(2 * 16 * 6, 5), taps: 16, phases: 5 };

function words(length: number, seed: number) {
  const random = new Random(seed);
  return Uint32Array.from({ length }, () => random.uint32());
}

function resampleBy(numerator: number, denominator: number, output: Float32Array, position = [2, 1]) {
  resample(history, END, polyphase, { numerator, denominator }, Float64Array.from(position), output);
}

const operations: Record<string, (output: Float32Array) => void> = {
  splitParts: (output) => {
    const count = output.length / 2;
    splitParts(
      gaussianFloats(output.length, 6),
      { real: output.subarray(0, count), imaginary: output.subarray(count) },
      0,
    );
  },
  'filterSparse, constant': (output) => filterSparse(history, 5, sparse, 0, output),
  'filterSparse, varying': (output) => filterSparse(history, 5, { ...sparse, slopes }, 11, output),
  'resample, on phases': (output) => resampleBy(7, 5, output),
  'resample, between phases': (output) => resampleBy(701, 1009, output),
  'resample, just over 1': (output) => resampleBy(1010, 1009, output),
  'resample, just under 1': (output) => resampleBy(1008, 1009, output),
  sumSinusoids: (output) => {
    const [phases, steps] = [1, 2].map((seed) => words(32 * output.length, seed));
    for (let step = 0; step < 2; step++) sumSinusoids(phases, steps, output);
  },
  applyCarrier: (output) => applyCarrier(output, gaussianFloats(output.length, 6), 0.3),
  skewQuadrature: (output) => skewQuadrature(output, 0.1, 0.9),
  roundToBits: (output) => roundToBits(output, 5),
};

test.each(Object.entries(operations))(
  '%s equals its twin, and writes nothing outside its output',
  (_, operation) => {
    for (const count of AWKWARD_LENGTHS) {
      expectTwinsAgree(() => {
        const output = gaussianFloats(2 * count + 200, 7);
        operation(output.subarray(3, 3 + 2 * count));
        return output;
      }, 3e-5);
    }
  },
);

test.each(ALL_BACKENDS)('roundToBits gives a valid level for any float on %s', (backend) => {
  const values = Float32Array.of(0.125, 0.375, -0.3, 1, Infinity, -1e30, NaN);
  withBackend(backend, () => roundToBits(values, 3));
  expect([...values]).toEqual([0, 0.5, -0.25, 0.75, 0.75, -1, -1]);
});

describe('the wrappers refuse', () => {
  const output = new Float32Array(64);
  const step = { numerator: 7, denominator: 5 };
  const position = new Float64Array(2);
  test.each<[string, () => unknown]>([
    ['a split past the end', () => splitParts(output, history, END + 40)],
    ['a negative start', () => filterSparse(history, -1, sparse, 0, output)],
    ['a read past the end', () => filterSparse(history, END - 50, sparse, 0, output)],
    [
      'a negative offset',
      () => filterSparse(history, 0, { ...sparse, offsets: Int32Array.of(-1) }, 0, output),
    ],
    ['too few taps', () => filterSparse(history, 0, { ...sparse, taps: slopes.subarray(1) }, 0, output)],
    ['too few slopes', () => filterSparse(history, 0, { ...sparse, slopes: slopes.subarray(1) }, 0, output)],
    ['an end with no room after it', () => resample(history, END + 1, polyphase, step, position, output)],
    ['too few rows', () => resample(history, END, { ...polyphase, phases: 6 }, step, position, output)],
    ['a part of a vector', () => resample(history, END, { ...polyphase, taps: 8 }, step, position, output)],
    ['a denominator of 0', () => resampleBy(7, 0, output)],
    ['a negative position', () => resampleBy(7, 5, output, [-1, 0])],
    ['a remainder out of range', () => resampleBy(7, 5, output, [0, 5])],
    ['a short position', () => resampleBy(7, 5, output, [0])],
    ['too few sinusoids', () => sumSinusoids(words(64, 1), words(64, 2), output)],
    ['a short carrier', () => applyCarrier(output, slopes, 0)],
  ])('%s', (_, action) => expect(action).toThrow(RangeError));
});
