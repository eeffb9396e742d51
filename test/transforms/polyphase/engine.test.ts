import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../src/support/errors.js';
import {
  PolyphaseAnalyser,
  PolyphaseStreamAnalyser,
  PolyphaseSynthesiser,
  type PolyphaseShape,
  type StreamShape,
} from '../../../src/transforms/polyphase/index.js';
import { ALL_BACKENDS, withBackend } from '../../helpers/kernels.js';
import { chunksOf, concatenate, errorDb, gaussianFloats } from '../../helpers/signals.js';

const ROUNDING_DB = -110;

/** Calls visit(value index, sample, real, imaginary) for every tap of every atom. */
function forEachTap(shape: PolyphaseShape, frames: number, visit: (...tap: number[]) => void) {
  const { size, hop, prototype, channels = size, firstFrequency = 0, phaseOrigin = 0, freeRunning } = shape;
  for (let frame = 0; frame < frames; frame++) {
    for (let k = 0; k < channels; k++) {
      for (let i = 0; i < prototype.length; i++) {
        const time = (freeRunning ? frame * hop : 0) + i - phaseOrigin;
        const angle = (2 * Math.PI * (k + firstFrequency) * time) / size;
        visit(
          frame * channels + k,
          frame * hop + i,
          prototype[i] * Math.cos(angle),
          prototype[i] * Math.sin(angle),
        );
      }
    }
  }
}

function directAnalysis(shape: StreamShape, samples: Float32Array, frames: number) {
  const values = new Float64Array(2 * frames * (shape.channels ?? shape.size));
  forEachTap(shape, frames, (value, sample, real, imaginary) => {
    const at = 2 * (sample + (shape.startSample ?? 0));
    if (at < 0) return;
    values[2 * value] += samples[at] * real + samples[at + 1] * imaginary;
    values[2 * value + 1] += samples[at + 1] * real - samples[at] * imaginary;
  });
  return values;
}

function directSynthesis(shape: PolyphaseShape, values: Float32Array, frames: number) {
  const samples = new Float64Array(
    2 * ((frames - 1) * shape.hop + Math.max(shape.hop, shape.prototype.length)),
  );
  forEachTap(shape, frames, (value, sample, real, imaginary) => {
    samples[2 * sample] += values[2 * value] * real - values[2 * value + 1] * imaginary;
    samples[2 * sample + 1] += values[2 * value] * imaginary + values[2 * value + 1] * real;
  });
  return samples;
}

function analyseStream(shape: StreamShape, samples: Float32Array, chunks: number[]) {
  const parts: Float32Array[] = [];
  const analyser = new PolyphaseStreamAnalyser(shape, (values) => parts.push(values.slice()));
  for (const chunk of chunksOf(samples, chunks)) analyser.push(chunk);
  return concatenate(parts);
}

function synthesiseStream(synthesiser: PolyphaseSynthesiser, values: Float32Array, chunks: number[]) {
  const { channels, hop } = synthesiser.shape;
  const samples = new Float32Array((values.length / channels) * hop + 2 * synthesiser.tailSamples);
  let written = 0;
  for (const chunk of chunksOf(
    values,
    chunks.map((frames) => frames * channels),
  )) {
    written += synthesiser.synthesise(chunk, samples.subarray(2 * written));
  }
  return samples.subarray(0, 2 * (written + synthesiser.finish(samples.subarray(2 * written))));
}

const shapes = fc
  .record({
    size: fc.constantFrom(1, 2, 6, 8, 12, 16, 31, 32, 64, 100, 128, 256),
    hop: fc.integer({ min: 1, max: 150 }),
    length: fc.integer({ min: 1, max: 300 }),
    used: fc.integer({ min: 1, max: 40 }),
    firstFrequency: fc.integer({ min: -300, max: 300 }).map((halves) => halves / 2),
    phaseOrigin: fc.integer({ min: -400, max: 400 }).map((quarters) => quarters / 4),
    freeRunning: fc.boolean(),
  })
  .map(({ length, used, ...rest }) => ({
    ...rest,
    channels: Math.min(used, rest.size),
    prototype: gaussianFloats(length, length),
  }));
const chunkings = fc.array(fc.integer({ min: 1, max: 90 }), { minLength: 1, maxLength: 4 });
const frameCounts = fc.integer({ min: 3, max: 40 });
const RUNS = { numRuns: 40, seed: 9 };

describe.each(ALL_BACKENDS)('on %s', (backend) => {
  test('analysis equals the direct sums, whatever the chunking', () => {
    const starts = fc.integer({ min: -2, max: 2 });
    const property = fc.property(shapes, starts, frameCounts, chunkings, (bank, start, frames, chunks) => {
      const shape = { ...bank, startSample: start * Math.min(bank.hop, 37) };
      const count = shape.startSample + (frames - 1) * shape.hop + shape.prototype.length;
      const samples = gaussianFloats(2 * count, frames);
      const whole = analyseStream(shape, samples, [count]);
      expect(errorDb(whole, directAnalysis(shape, samples, frames))).toBeLessThan(ROUNDING_DB);
      expect(errorDb(analyseStream(shape, samples, chunks), whole)).toBe(-Infinity);
    });
    withBackend(backend, () => fc.assert(property, RUNS));
  });

  test('synthesis equals the direct sums, whatever the chunking, and starts afresh', () => {
    const property = fc.property(shapes, frameCounts, chunkings, (shape, frames, chunks) => {
      const values = gaussianFloats(2 * frames * shape.channels, frames);
      const synthesiser = new PolyphaseSynthesiser(shape);
      const whole = synthesiseStream(synthesiser, values, [frames]);
      expect(errorDb(whole, directSynthesis(shape, values, frames))).toBeLessThan(ROUNDING_DB);
      expect(errorDb(synthesiseStream(synthesiser, values, chunks), whole)).toBe(-Infinity);
    });
    withBackend(backend, () => fc.assert(property, RUNS));
  });
});

test.each(ALL_BACKENDS)(
  'frames of a size that one kernel takes whole equal the direct sums on %s',
  (backend) => {
    withBackend(backend, () => {
      for (const [hop, length, firstFrequency] of [
        [128, 1023, -4],
        [300, 200, -2.5],
        [5000, 300, 251],
      ]) {
        const prototype = gaussianFloats(length, 1);
        const shape = {
          size: 256,
          hop,
          prototype,
          channels: 9,
          firstFrequency,
          phaseOrigin: 7.5,
          freeRunning: true,
        };
        const samples = gaussianFloats(2 * (6 * hop + length), 2);
        const values = analyseStream(shape, samples, [700]);
        expect(errorDb(values, directAnalysis(shape, samples, 7))).toBeLessThan(ROUNDING_DB);
        const output = synthesiseStream(new PolyphaseSynthesiser(shape), values, [5, 1]);
        expect(errorDb(output, directSynthesis(shape, values, 7))).toBeLessThan(ROUNDING_DB);
      }
    });
  },
);

test('a long stream stays equal to the direct sums', () => {
  const shape = {
    size: 8,
    hop: 5,
    prototype: gaussianFloats(21, 1),
    firstFrequency: -3.5,
    freeRunning: true,
  };
  const frames = 9000;
  const samples = gaussianFloats(2 * ((frames - 1) * 5 + 21), 2);
  const values = analyseStream(shape, samples, [20_000, 7]);
  expect(errorDb(values, directAnalysis(shape, samples, frames))).toBeLessThan(ROUNDING_DB);
  const output = synthesiseStream(new PolyphaseSynthesiser(shape), values, [3000, 1]);
  expect(errorDb(output, directSynthesis(shape, values, frames))).toBeLessThan(ROUNDING_DB);
});

test('carriers that run free have the same phase before frame 0 as a period later', () => {
  const analyser = new PolyphaseAnalyser({
    size: 6,
    hop: 5,
    prototype: [1, 2, 3],
    firstFrequency: 0.5,
    freeRunning: true,
  });
  const [early, late] = [-5, 7].map((frame) => {
    const values = new Float32Array(12);
    analyser.analyse(gaussianFloats(6, 1), frame, values);
    return values;
  });
  expect(early).toEqual(late);
});

test.each([4, 256])(
  'too few samples for a size of %i are refused before a kernel reads past them',
  (size) => {
    const analyser = new PolyphaseAnalyser({ size, channels: 4, hop: 2, prototype: [1, 1, 1, 1] });
    expect(() => analyser.analyse(new Float32Array(10), 0, new Float32Array(16))).toThrow(RangeError);
  },
);

test.each([
  [{ size: 0 }, 'size'],
  [{ hop: 1.5 }, 'hop'],
  [{ prototype: [] }, 'length'],
  [{ prototype: [1, NaN] }, 'finite'],
  [{ channels: 5 }, 'channels'],
  [{ firstFrequency: 0.25 }, 'half a spacing'],
])('%j is refused', (change, cause) => {
  const create = () => new PolyphaseSynthesiser({ size: 4, hop: 2, prototype: [1], ...change });
  expect(create).toThrow(InputError);
  expect(create).toThrow(cause);
});
