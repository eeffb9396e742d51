import { minimise, stepToZero, type ConvexProblem } from '../solvers/interior-point.js';
import { autocorrelation } from '../solvers/vectors.js';
import { combLags, peakOf, pulseOf, type StopBand, type Subband } from './subband.js';

/** A step may take a height of the window at most this share of the way to zero. */
const SHARE_OF_WAY_TO_ZERO = 0.5;
const START_LEVEL = 1.5;

/** The window with the lowest peak in the stop band behind a given filter, with mean(1/w²) at most `maxSnrLoss`. */
export function bestWindow(
  subband: Subband,
  stopBand: StopBand,
  filterLags: Float64Array,
  maxSnrLoss: number,
  onPass?: () => void,
): Float64Array {
  const problem = new WindowProblem(subband, stopBand, filterLags, maxSnrLoss);
  const window = problem.windowOf(minimise(problem, onPass).x);
  const pulse = pulseOf(subband, window);
  const amplitude = Math.sqrt(pulse.reduce((sum, height) => sum + height ** 2, 0) / pulse.length);
  return window.map((height) => height / amplitude);
}

/**
 * The problem is convex and does not change when the pulse is reversed, so a symmetric pulse is as good as any:
 * mirror images share one unknown. The constraints are the stop band's points, the SNR loss and the power.
 */
class WindowProblem implements ConvexProblem {
  readonly start: Float64Array;
  readonly constraints: number;
  private readonly unknownOfWindow: Int32Array;
  private readonly unknownOfPulse: Int32Array;
  /** For each height, the samples of the pulse that have it, and its share of the window's. */
  private readonly pulseSamples: number[][];
  private readonly windowShares: Float64Array;
  private readonly comb: Float64Array;
  /** The filter's power at each point, scaled so that the spectrum starts with a peak of 1. */
  private readonly weights: Float64Array;

  constructor(
    subband: Subband,
    private readonly stopBand: StopBand,
    filterLags: Float64Array,
    private readonly maxSnrLoss: number,
  ) {
    const { fftSize, prefixSamples } = subband;
    const lowerOfPair = Array.from({ length: fftSize }, (_, n) =>
      Math.min(n, (2 * fftSize - prefixSamples - 1 - n) % fftSize),
    );
    const distinct = [...new Set(lowerOfPair)];
    this.unknownOfWindow = Int32Array.from(lowerOfPair, (n) => distinct.indexOf(n));
    this.unknownOfPulse = Int32Array.from(pulseOf(subband, this.unknownOfWindow));
    this.pulseSamples = distinct.map(() => []);
    this.unknownOfPulse.forEach((unknown, sample) => this.pulseSamples[unknown].push(sample));
    this.windowShares = new Float64Array(distinct.length);
    for (const unknown of this.unknownOfWindow) this.windowShares[unknown] += 1 / fftSize;

    this.constraints = stopBand.angles.length + 2;
    this.comb = combLags(subband, this.unknownOfPulse.length);
    this.start = Float64Array.of(...distinct.map(() => maxSnrLoss ** -0.25), START_LEVEL);
    this.weights = stopBand.spectrum(filterLags).map((power) => Math.max(power, 0));
    const peak = peakOf(this.weightedSpectrum(autocorrelation(this.pulseOf(this.start))));
    this.weights = this.weights.map((weight) => weight / peak);
  }

  windowOf(x: Float64Array): Float64Array {
    return Float64Array.from(this.unknownOfWindow, (unknown) => x[unknown]);
  }

  evaluate(x: Float64Array, values: Float64Array, derivatives: readonly Float64Array[]): void {
    const pulse = this.pulseOf(x);
    const points = this.weights.length;
    const level = x[x.length - 1];
    values.set(this.weightedSpectrum(autocorrelation(pulse)).map((power) => power - level));
    values.set([-this.maxSnrLoss, -1], points);
    derivatives[x.length - 1].fill(-1, 0, points);
    this.pulseSamples.forEach((samples, unknown) => {
      const height = x[unknown];
      const loss = this.windowShares[unknown] / height ** 2;
      const power = (samples.length * height ** 2) / pulse.length;
      values[points] += loss;
      values[points + 1] += power;
      derivatives[unknown].set(this.weightedSpectrum(autocorrelationSlopes(pulse, samples)));
      derivatives[unknown].set([(-2 * loss) / height, (2 * power) / height], points);
    });
  }

  addCurvature(x: Float64Array, multipliers: Float64Array, matrix: Float64Array): void {
    const { unknownOfPulse, weights, comb } = this;
    const pointWeights = weights.map((weight, i) => weight * multipliers[i]);
    const toeplitz = this.stopBand.cosineSums(pointWeights, comb.length).map((sum, d) => 2 * sum * comb[d]);
    for (let m = 0; m < comb.length; m++) {
      const row = unknownOfPulse[m] * x.length;
      for (let n = 0; n < comb.length; n++) matrix[row + unknownOfPulse[n]] += toeplitz[Math.abs(m - n)];
    }
    const [ofLoss, ofPower] = multipliers.subarray(weights.length);
    this.pulseSamples.forEach((samples, unknown) => {
      matrix[unknown * (x.length + 1)] +=
        (6 * ofLoss * this.windowShares[unknown]) / x[unknown] ** 4 +
        (2 * ofPower * samples.length) / comb.length;
    });
  }

  limitStep(x: Float64Array, change: Float64Array): number {
    return SHARE_OF_WAY_TO_ZERO * stepToZero(x.subarray(0, -1), change);
  }

  private pulseOf(x: Float64Array): Float64Array {
    return Float64Array.from(this.unknownOfPulse, (unknown) => x[unknown]);
  }

  private weightedSpectrum(pulseLags: Float64Array): Float64Array {
    const spectrum = this.stopBand.spectrum(pulseLags.map((lag, d) => lag * this.comb[d]));
    for (let i = 0; i < spectrum.length; i++) spectrum[i] *= this.weights[i];
    return spectrum;
  }
}

/** How each lag of the pulse's autocorrelation changes when the given samples rise together. */
function autocorrelationSlopes(pulse: Float64Array, samples: readonly number[]): Float64Array {
  const slopes = new Float64Array(pulse.length);
  for (const sample of samples) {
    for (let d = 0; sample + d < pulse.length; d++) slopes[d] += pulse[sample + d];
    for (let d = 0; d <= sample; d++) slopes[d] += pulse[sample - d];
  }
  return slopes;
}
