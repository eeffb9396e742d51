import { createFft64, nextPowerOfTwo } from '../../dsp/fft/index.js';
import { autocorrelation } from '../solvers/vectors.js';

/** Zeros near the unit circle make the cepstrum long. */
const POINTS_PER_TAP = 1024;
const LEAST_POWER = 1e-12;

/** The filter of the same length and magnitude response whose energy comes earliest. */
export function minimumPhase(taps: Float64Array): Float64Array {
  return minimumPhaseTaps(autocorrelation(taps));
}

/** The minimum-phase filter with a given autocorrelation, by folding its cepstrum. */
export function minimumPhaseTaps(lags: Float64Array): Float64Array {
  const size = nextPowerOfTwo(POINTS_PER_TAP * lags.length);
  const forward = createFft64(size, 'forward');
  const inverse = createFft64(size, 'inverse');
  const values = new Float64Array(2 * size);
  lags.forEach((lag, d) => (values[2 * d] = values[2 * ((size - d) % size)] = lag));
  forward.run(values, values);

  // The spectrum was kept positive only on a grid, and may dip below zero in between.
  const lift =
    LEAST_POWER - values.reduce((lowest, value, i) => (i % 2 ? lowest : Math.min(lowest, value)), 0);
  for (let i = 0; i < values.length; i++) values[i] = i % 2 ? 0 : Math.log(values[i] + lift) / (2 * size);
  inverse.run(values, values);
  for (let i = 2; i < size; i++) values[i] *= 2;
  forward.run(values.fill(0, size + 2), values);
  for (let i = 0; i < values.length; i += 2) {
    const magnitude = Math.exp(values[i]) / size;
    values[i] = magnitude * Math.cos(values[i + 1]);
    values[i + 1] = magnitude * Math.sin(values[i + 1]);
  }
  inverse.run(values, values);
  return lags.map((_, n) => values[2 * n]);
}
