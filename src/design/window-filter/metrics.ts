import { powerToDb } from '../../support/decibels.js';
import { wolaRamp } from '../../waveforms/wola/index.js';
import { autocorrelation } from '../solvers/vectors.js';
import { peakOf, pulseOf, spectrumAt, StopBand, unfilteredLags } from './subband.js';
import { upperSubcarrierAngles, type Subband } from './subband.js';

export interface WindowFilterMetrics {
  /** Out-of-subband emission: the peak of the spectrum in the stop band, where one plain subcarrier peaks at 0 dB. */
  readonly emissionDb: number;
  /** The furthest that the filter's gain at a subcarrier is from 1. */
  readonly rippleDb: number;
  /** mean(1/w²): the noise that dividing by the window would add. The exact receiver adds less. */
  readonly snrLossDb: number;
}

/** Far denser than the grid of the design, so that no peak hides between points. */
const POINTS_PER_SUBCARRIER = 128;
const NO_FILTER = Float64Array.of(1);

export function measureWindowFilter(
  subband: Subband,
  window: Float64Array,
  taps: Float64Array,
): WindowFilterMetrics {
  const lags = autocorrelation(taps);
  const gainsDb = upperSubcarrierAngles(subband).map((angle) => powerToDb(spectrumAt(lags, angle)));
  return {
    emissionDb: emissionDb(subband, pulseOf(subband, window), taps),
    rippleDb: Math.max(...gainsDb.map(Math.abs)),
    snrLossDb: powerToDb(window.reduce((sum, height) => sum + height ** -2, 0) / window.length),
  };
}

/** The emission of WOLA, or with a ramp of 0 that of plain OFDM. */
export function wolaEmissionDb(subband: Subband, rampSamples: number): number {
  const ramp = wolaRamp(rampSamples);
  const pulse = new Float64Array(subband.prefixSamples + subband.fftSize + rampSamples).fill(1);
  pulse.set(ramp);
  pulse.set(
    ramp.map((height) => 1 - height),
    pulse.length - rampSamples,
  );
  return emissionDb(subband, pulse, NO_FILTER);
}

function emissionDb(subband: Subband, pulse: Float64Array, taps: Float64Array): number {
  const stopBand = new StopBand(subband, POINTS_PER_SUBCARRIER);
  return stopBandPeakDb(stopBand, unfilteredLags(subband, pulse), autocorrelation(taps));
}

export function stopBandPeakDb(
  stopBand: StopBand,
  signalLags: Float64Array,
  filterLags: Float64Array,
): number {
  const filter = stopBand.spectrum(filterLags);
  return powerToDb(peakOf(stopBand.spectrum(signalLags).map((power, i) => power * filter[i])));
}
