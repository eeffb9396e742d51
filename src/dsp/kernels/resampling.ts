// Polyphase resampling.
import { defineKernel, requireLength } from '../../native/kernel.js';
import { complexCount } from '../complex.js';
import { requireWhole } from './checks.js';
import { OVERREAD_SAMPLES, requireSamples, type SplitSamples } from './filtering.js';

/** A polyphase filter's length is a multiple of this, the widest vector. */
export const TAP_MULTIPLE = 16;

export interface PolyphaseFilter {
  /** For each phase from 0 to `phases`, both included: its taps, then their differences to the next phase. */
  readonly rows: Float32Array;
  readonly taps: number;
  readonly phases: number;
}

/** Input samples per output sample, as whole numbers. */
export interface Step {
  readonly numerator: number;
  readonly denominator: number;
}

/** The sum of two remainders must still be exact in float64. */
export const LARGEST_STEP_TERM = 2 ** 52;

const resampleKernel = defineKernel(
  `int wl_resample(const float *real, const float *imaginary, int end, const float *rows, int taps, int phases,
                   double numerator, double denominator, double *position, float *output, int room)`,
  (
    real: Float32Array,
    imaginary: Float32Array,
    end: number,
    rows: Float32Array,
    taps: number,
    phases: number,
    numerator: number,
    denominator: number,
    position: Float64Array,
    output: Float32Array,
    room: number,
  ): number => {
    const remainderStep = numerator % denominator;
    const wholeStep = (numerator - remainderStep) / denominator;
    let count = 0;
    for (; position[0] + taps <= end && count < room; count++) {
      const start = position[0] | 0;
      const phase = position[1] * (phases / denominator);
      const row = 2 * taps * Math.floor(phase);
      const weight = phase - Math.floor(phase);
      let totalReal = 0;
      let totalImaginary = 0;
      for (let i = 0; i < taps; i++) {
        const tap = rows[row + i] + weight * rows[row + taps + i];
        totalReal += tap * real[start + i];
        totalImaginary += tap * imaginary[start + i];
      }
      output[2 * count] = totalReal;
      output[2 * count + 1] = totalImaginary;
      const carry = position[1] + remainderStep >= denominator ? 1 : 0;
      position[0] += wholeStep + carry;
      position[1] += remainderStep - carry * denominator;
    }
    return count;
  },
);

/**
 * Makes samples until the history (up to `end`) or the output runs out, and returns their number.
 * `position` is advanced. It holds the first sample under the filter, then a remainder in 1/denominator.
 */
export function resample(
  history: SplitSamples,
  end: number,
  filter: PolyphaseFilter,
  step: Step,
  position: Float64Array,
  output: Float32Array,
): number {
  const { real, imaginary } = history;
  const { rows, taps, phases } = filter;
  const { numerator, denominator } = step;
  requireWhole('end', end, 0, real.length);
  requireSamples(history, end, OVERREAD_SAMPLES);
  requireWhole('taps in vectors', taps / TAP_MULTIPLE, 1, rows.length);
  requireWhole('phases', phases, 1, rows.length);
  requireLength('rows', rows, 2 * taps * (phases + 1));
  requireWhole('numerator', numerator, 1, LARGEST_STEP_TERM);
  requireWhole('denominator', denominator, 1, LARGEST_STEP_TERM);
  requireWhole('position', position[0], 0, LARGEST_STEP_TERM);
  requireWhole('remainder', position[1], 0, denominator - 1);
  const room = Math.min(complexCount(output), 2 ** 30);
  return resampleKernel.run(
    real,
    imaginary,
    end,
    rows,
    taps,
    phases,
    numerator,
    denominator,
    position,
    output,
    room,
  );
}
