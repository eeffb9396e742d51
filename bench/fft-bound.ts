// The rate that a case would reach if only its FFTs cost anything. Each size is timed alone, on data that stay in the
// cache, by the fastest route that Waveloom has to it.
import { measureThroughput } from '../src/benchmarks/harness.js';
import { allocateComplex } from '../src/dsp/complex.js';
import { BatchFft } from '../src/dsp/fft/batch-fft.js';
import { createFft, nextPowerOfTwo } from '../src/dsp/fft/index.js';
import { prefersFftKernel } from '../src/dsp/fft/kernel-fft.js';
import { LANE_FFT_SIZES, RowFft } from '../src/dsp/fft/row-fft.js';
import { Random } from '../src/dsp/random.js';
import { allocateAligned } from '../src/native/memory.js';

/** `count` transforms, by default one, for every so many samples of a case. */
export interface FftLoad {
  readonly size: number;
  readonly everySamples: number;
  readonly count?: number;
  readonly float64?: boolean;
}

/** Runs some transforms, and returns the number of their values. */
type Route = () => number;

const SECONDS_PER_ROUTE = 0.05;
/** Reading the clock must cost nothing beside the work. */
const RUNS_PER_READING = 32;
/** Larger batches save calls, and smaller ones stay in a nearer cache. */
const BATCH_VALUES = [2048, 8192];
/** As many as the widest vector has lanes. */
const FLOAT64_ROWS = 8;

/** In million samples per CPU second. */
export function measureFftBound(loads: readonly FftLoad[]): number {
  const microsecondsPerSample = loads.map(({ size, everySamples, count = 1, float64 }) => {
    // An awkward size must not flatter a case: it may count at the rate of the next power of two.
    const rates = float64
      ? [valuesPerMicrosecond(inFloat64(size))]
      : [...new Set([size, nextPowerOfTwo(size)])].flatMap(float32Rates);
    return (count * size) / everySamples / Math.max(...rates);
  });
  return 1 / microsecondsPerSample.reduce((sum, time) => sum + time);
}

/** A native call costs as much as a short transform, so it is taken off, or else shared by a batch. */
function float32Rates(size: number): number[] {
  if (!prefersFftKernel(size)) {
    return BATCH_VALUES.map((values) => valuesPerMicrosecond(inRows(size, Math.ceil(values / size))));
  }
  const microseconds = size / valuesPerMicrosecond(oneByOne(size));
  return [size / (microseconds - 1 / valuesPerMicrosecond(emptyCall()))];
}

function valuesPerMicrosecond(route: Route): number {
  return measureThroughput(() => {
    let values = 0;
    for (let run = 0; run < RUNS_PER_READING; run++) values += route();
    return values;
  }, SECONDS_PER_ROUTE);
}

function withNoise<Values extends Float32Array | Float64Array>(values: Values): Values {
  const random = new Random(1);
  for (let i = 0; i < values.length; i++) values[i] = random.gaussian();
  return values;
}

function oneByOne(size: number): Route {
  const fft = createFft(size, 'forward');
  const [input, output] = [withNoise(allocateComplex(size)), allocateComplex(size)];
  return () => (fft.run(input, output), size);
}

function inRows(size: number, rows: number): Route {
  const fft = new RowFft(size, 'forward', rows);
  withNoise(fft.input);
  return () => (fft.run(rows), rows * size);
}

/** It passes as many arrays as a transform does, and counts as one value. */
function emptyCall(): Route {
  const fft = new RowFft(LANE_FFT_SIZES[0], 'forward', 1);
  return () => (fft.run(0), 1);
}

function inFloat64(size: number): Route {
  const fft = new BatchFft(size);
  const values = withNoise(allocateAligned(Float64Array, 2 * FLOAT64_ROWS * size));
  // It works in place, and this gain keeps the level.
  return () => (fft.rows(values, 'forward', 1 / Math.sqrt(size)), FLOAT64_ROWS * size);
}
