// Filters over a history whose real and imaginary parts lie apart.
import { defineKernel, requireLength } from '../../native/kernel.js';
import { complexCount } from '../complex.js';
import { requireWhole } from './checks.js';

export interface SplitSamples {
  readonly real: Float32Array;
  readonly imaginary: Float32Array;
}

/** The filters work in whole vectors, and may read this many samples beyond those that they use. */
export const OVERREAD_SAMPLES = 64;

export function requireSamples(history: SplitSamples, start: number, count: number): void {
  requireWhole('start', start, 0, history.real.length);
  requireLength('real', history.real, start + count);
  requireLength('imaginary', history.imaginary, start + count);
}

const splitPartsKernel = defineKernel(
  'void wl_split_parts(const float *input, float *real, float *imaginary, int start, int count)',
  (input: Float32Array, real: Float32Array, imaginary: Float32Array, start: number, count: number): void => {
    for (let i = 0; i < count; i++) {
      real[start + i] = input[2 * i];
      imaginary[start + i] = input[2 * i + 1];
    }
  },
);

/** Writes interleaved samples into a history, from number `start` on. */
export function splitParts(input: Float32Array, history: SplitSamples, start: number): void {
  requireSamples(history, start, complexCount(input));
  splitPartsKernel.run(input, history.real, history.imaginary, start, complexCount(input));
}

export interface SparseFilter {
  /** Where each tap reads, counted from the oldest sample under the filter. */
  readonly offsets: Int32Array;
  /** Complex, at time 0. */
  readonly taps: Float32Array;
  /** The change of each tap per sample, or null if the taps are constant. */
  readonly slopes: Float32Array | null;
}

const filterSparseKernel = defineKernel(
  `void wl_filter_sparse(const float *real, const float *imaginary, int start, const int32_t *offsets,
                         const float *taps, const float *slopes, int tap_count, int first_time,
                         float *output, int count)`,
  (
    real: Float32Array,
    imaginary: Float32Array,
    start: number,
    offsets: Int32Array,
    taps: Float32Array,
    slopes: Float32Array | null,
    tapCount: number,
    firstTime: number,
    output: Float32Array,
    count: number,
  ): void => {
    for (let n = 0; n < count; n++) {
      let totalReal = 0;
      let totalImaginary = 0;
      for (let k = 0; k < tapCount; k++) {
        const tapReal = taps[2 * k] + (slopes ? (firstTime + n) * slopes[2 * k] : 0);
        const tapImaginary = taps[2 * k + 1] + (slopes ? (firstTime + n) * slopes[2 * k + 1] : 0);
        const i = start + n + offsets[k];
        totalReal += tapReal * real[i] - tapImaginary * imaginary[i];
        totalImaginary += tapReal * imaginary[i] + tapImaginary * real[i];
      }
      output[2 * n] = totalReal;
      output[2 * n + 1] = totalImaginary;
    }
  },
);

/** Fills output[n] = Σ (taps[k] + (firstTime + n) · slopes[k]) · history[start + n + offsets[k]]. */
export function filterSparse(
  history: SplitSamples,
  start: number,
  filter: SparseFilter,
  firstTime: number,
  output: Float32Array,
): void {
  const { real, imaginary } = history;
  const { offsets, taps, slopes } = filter;
  const count = complexCount(output);
  // Read as unsigned, a negative offset is too large for any history.
  let furthest = 0;
  for (let k = 0; k < offsets.length; k++) furthest = Math.max(furthest, offsets[k] >>> 0);
  requireSamples(history, start, furthest + count + OVERREAD_SAMPLES);
  requireLength('taps', taps, 2 * offsets.length);
  if (slopes) requireLength('slopes', slopes, 2 * offsets.length);
  filterSparseKernel.run(
    real,
    imaginary,
    start,
    offsets,
    taps,
    slopes,
    offsets.length,
    firstTime,
    output,
    count,
  );
}
