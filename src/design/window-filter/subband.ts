// The spectrum of a windowed and filtered subband that is centred on zero. Angles are in radians per sample.
// Every spectrum here is real and even, so it is held as its lags c: c[0] + 2·Σ c[d]·cos(Ωd).
import { createFft64, nextPowerOfTwo, type Fft } from '../../dsp/fft/index.js';
import { autocorrelation } from '../solvers/vectors.js';

export interface Subband {
  readonly fftSize: number;
  readonly subcarriers: number;
  readonly prefixSamples: number;
  /** The stop band starts this many subcarriers, and a half, beyond the edge of the band. */
  readonly guardSubcarriers: number;
}

/** The angles of a subband's stop band: its edge, then the points of a uniform grid from there to π. */
export class StopBand {
  readonly angles: Float64Array;
  /** The points of the grid in a whole turn. */
  readonly gridSize: number;
  private readonly firstPoint: number;
  private readonly fft: Fft<Float64Array>;
  private readonly values: Float64Array;

  constructor({ fftSize, subcarriers, guardSubcarriers }: Subband, pointsPerSubcarrier: number) {
    const size = (this.gridSize = nextPowerOfTwo(pointsPerSubcarrier * fftSize));
    const edge = (size * (subcarriers + 2 * guardSubcarriers + 1)) / (2 * fftSize);
    this.firstPoint = Math.floor(edge) + 1;
    this.angles = Float64Array.from(
      { length: size / 2 - this.firstPoint + 2 },
      (_, i) => (2 * Math.PI * (i === 0 ? edge : this.firstPoint + i - 1)) / size,
    );
    this.fft = createFft64(size, 'forward');
    this.values = new Float64Array(2 * size);
  }

  spectrum(lags: Float64Array): Float64Array {
    const values = this.values.fill(0);
    lags.forEach((lag, d) => (values[2 * d] = d === 0 ? lag : 2 * lag));
    this.fft.run(values, values);
    const spectrum = new Float64Array(this.angles.length);
    spectrum[0] = spectrumAt(lags, this.angles[0]);
    for (let i = 1; i < spectrum.length; i++) spectrum[i] = values[2 * (this.firstPoint + i - 1)];
    return spectrum;
  }

  /** Σ weights[i]·cos(Ωᵢd), for each lag d. */
  cosineSums(weights: Float64Array, lags: number): Float64Array {
    const values = this.values.fill(0);
    for (let i = 1; i < weights.length; i++) values[2 * (this.firstPoint + i - 1)] = weights[i];
    this.fft.run(values, values);
    return Float64Array.from(
      { length: lags },
      (_, d) => values[2 * d] + weights[0] * Math.cos(this.angles[0] * d),
    );
  }
}

/** By Clenshaw's recurrence. */
export function spectrumAt(lags: Float64Array, angle: number): number {
  const twiceCosine = 2 * Math.cos(angle);
  let next = 0;
  let afterNext = 0;
  for (let d = lags.length - 1; d > 0; d--) {
    const value = 2 * lags[d] + twiceCosine * next - afterNext;
    afterNext = next;
    next = value;
  }
  return lags[0] + (twiceCosine / 2) * next - afterNext;
}

export function peakOf(values: Float64Array): number {
  return values.reduce((peak, value) => Math.max(peak, value), -Infinity);
}

/** The subcarriers from the centre up. The others mirror them. */
export function upperSubcarrierAngles({ fftSize, subcarriers }: Subband): number[] {
  const count = Math.ceil(subcarriers / 2);
  return Array.from({ length: count }, (_, i) => (2 * Math.PI * ((subcarriers - 1) / 2 - i)) / fftSize);
}

/** Σ cos(Ωd) over the subcarriers, for each lag d. Multiplying lags by it puts their spectrum on every subcarrier. */
export function combLags({ fftSize, subcarriers }: Subband, lags: number): Float64Array {
  return Float64Array.from({ length: lags }, (_, d) => {
    const angle = (Math.PI * d) / fftSize;
    if (d % fftSize === 0) return subcarriers * Math.cos((subcarriers - 1) * angle);
    return Math.sin(subcarriers * angle) / Math.sin(angle);
  });
}

/** The envelope of a symbol: the window, after a prefix that repeats its end. */
export function pulseOf({ fftSize, prefixSamples }: Subband, window: ArrayLike<number>): Float64Array {
  return Float64Array.from(
    { length: prefixSamples + fftSize },
    (_, i) => window[(i + fftSize - prefixSamples) % fftSize],
  );
}

/** The spectrum before the filter, on a scale where one subcarrier of plain OFDM peaks at 1. */
export function unfilteredLags(subband: Subband, pulse: Float64Array): Float64Array {
  const comb = combLags(subband, pulse.length);
  const scale = (subband.fftSize + subband.prefixSamples) ** -2;
  return autocorrelation(pulse).map((lag, d) => scale * lag * comb[d]);
}
