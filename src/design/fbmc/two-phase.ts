// J. Wen, J. Hua, Z. Xu, W. Lu and J. Li, "Two-Phase Prototype Filter Design for FBMC Systems": a linear program
// gives the pulse's autocorrelation, and a spectral factor of that gives the pulse.
import { lagrangeWeights } from '../solvers/interpolation.js';
import { minimise } from '../solvers/interior-point.js';
import { dot } from '../solvers/vectors.js';
import { minimumPhaseTaps } from '../prototype/minimum-phase.js';

export interface TwoPhaseRequest {
  readonly fftSize: number;
  readonly overlap: number;
  /** The paper's φ: how far the spectra of all subcarriers, added up, may stray from flat. */
  readonly ripple: number;
}

/** The least and the most. Beyond, the stop band sinks below what the program can resolve. */
export const TWO_PHASE_OVERLAPS = [2, 5] as const;
/** The program's cost grows with the cube of the size. Pulses for larger ones are interpolated. */
const LARGEST_PROGRAM_SIZE = 16;
const RIPPLE_POINTS = 129;
/** With fewer, the spectrum dips below zero in between, which that of no real pulse can. */
const SPECTRUM_POINTS_PER_LAG = 128;

/** A minimum-phase pulse of overlap · fftSize + 1 taps, with a gain of about 1 at 0 Hz. */
export function designTwoPhasePulse(request: TwoPhaseRequest, onPass?: () => void): Float64Array {
  const fftSize = Math.min(request.fftSize, LARGEST_PROGRAM_SIZE);
  const points = SPECTRUM_POINTS_PER_LAG * request.overlap * fftSize;
  const pulse = minimumPhaseTaps(bestAutocorrelation({ ...request, fftSize }, points, onPass));
  return fftSize === request.fftSize ? pulse : stretched(pulse, request.overlap * request.fftSize + 1);
}

/** (12): the least stop-band energy, with a spectrum that is not negative at `points` steps from 0 to π. */
export function bestAutocorrelation(
  { fftSize, overlap, ripple }: TwoPhaseRequest,
  points: number,
  onPass?: () => void,
): Float64Array {
  const lags = overlap * fftSize + 1;
  const row = (weightOf: (lag: number) => number): Float64Array =>
    Float64Array.from({ length: lags + 1 }, (_, lag) =>
      lag === lags ? 0 : (lag === 0 ? 1 : 2) * weightOf(lag),
    );
  const edge = (2 * Math.PI) / fftSize;
  const energy = row((lag) => (lag === 0 ? Math.PI - edge : -Math.sin(lag * edge) / lag)).fill(-1, lags);
  const limits = [{ weights: energy, most: 0 }];
  for (let i = 0; i < RIPPLE_POINTS; i++) {
    const angle = (Math.PI * i) / (fftSize * (RIPPLE_POINTS - 1));
    for (const sign of [1, -1]) {
      const weights = row((lag) => (lag % fftSize === 0 ? sign * fftSize * Math.cos(lag * angle) : 0));
      limits.push({ weights, most: sign + ripple });
    }
  }
  for (let i = 0; i <= points; i++) {
    limits.push({ weights: row((lag) => -Math.cos((Math.PI * i * lag) / points)), most: 0 });
  }

  // A single tap meets every limit.
  const start = new Float64Array(lags + 1).fill(1 / fftSize, 0, 1).fill(Math.PI / fftSize, lags);
  const columns = Array.from(start, (_, j) => Float64Array.from(limits, ({ weights }) => weights[j]));
  const evaluate = (x: Float64Array, values: Float64Array, derivatives: readonly Float64Array[]): void => {
    limits.forEach(({ weights, most }, i) => (values[i] = dot(weights, x) - most));
    derivatives.forEach((column, j) => column.set(columns[j]));
  };
  return minimise({ start, constraints: limits.length, evaluate }, onPass).x.slice(0, lags);
}

/** By cubic interpolation, from end tap to end tap. */
function stretched(pulse: Float64Array, length: number): Float64Array {
  const step = (pulse.length - 1) / (length - 1);
  return Float64Array.from({ length }, (_, n) => {
    const first = Math.max(0, Math.min(pulse.length - 4, Math.floor(n * step) - 1));
    const weights = lagrangeWeights([0, 1, 2, 3], n * step - first);
    return step * weights.reduce((sum, weight, i) => sum + weight * pulse[first + i], 0);
  });
}
