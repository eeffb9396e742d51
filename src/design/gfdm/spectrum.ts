// The spectrum of GFDM with independent symbols, after equations 44 and 47 of Chen, Su and Huang.
import { createFft64, nextPowerOfTwo } from '../../dsp/fft/index.js';
import { powerToDb } from '../../support/decibels.js';
import { modulo } from '../../support/integers.js';
import { raisedCosineAt } from '../../waveforms/gfdm/filters.js';
import { copyValue, multiplyAt, powerAt } from '../../waveforms/gfdm/grid.js';
import type { Pulse } from '../../waveforms/gfdm/pulse.js';

/** Frequencies, in turns per sample, from the middle of the band. */
export interface LeakageBands {
  readonly centre: number;
  readonly inBandTo: number;
  readonly outOfBandFrom: number;
  readonly outOfBandTo: number;
  /** Of a converter that interpolates with a raised cosine. Without one, the spectrum simply repeats. */
  readonly converterRollOff?: number;
}

/** Large blocks get fewer points to a bin than small ones, so that the work stays bounded. */
const POINTS_PER_BIN = { most: 16, fewest: 4 };
const USUAL_POINTS = 1 << 15;

/** The mean density on both sides out of band, relative to that in band. */
export function leakageDb(density: Float64Array, bands: LeakageBands): number {
  const points = density.length;
  const { centre, converterRollOff } = bands;
  const meanBetween = (from: number, to: number): number => {
    let [total, count] = [0, 0];
    for (let point = Math.ceil((centre - to) * points); point < (centre + to) * points; point++) {
      if (Math.abs(point / points - centre) < from) continue;
      const response = converterRollOff === undefined ? 1 : raisedCosineAt(point / points, converterRollOff);
      total += response ** 2 * density[modulo(point, points)];
      count++;
    }
    return total / count;
  };
  return powerToDb(meanBetween(bands.outOfBandFrom, bands.outOfBandTo) / meanBetween(0, bands.inBandTo));
}

/** Over one turn of frequency from DC, at no particular scale. */
export function powerDensity(pulse: Pulse): Float64Array {
  const { K, M, size, subcarriers, firstSubsymbol, usedSubsymbols, periodSamples, rampSamples } =
    pulse.lattice;
  const { most, fewest } = POINTS_PER_BIN;
  const points = K * nextPowerOfTwo(M * Math.max(fewest, Math.min(most, USUAL_POINTS / size)));
  const fft = createFft64(points, 'forward');
  const samples = pulse.samples();
  const values = new Float64Array(2 * points);
  const ofOneSubcarrier = new Float64Array(points);
  for (let m = firstSubsymbol; m < firstSubsymbol + usedSubsymbols; m++) {
    values.fill(0);
    for (let n = 0; n < periodSamples + rampSamples; n++) {
      copyValue(samples, modulo(n - periodSamples - m * K, size), values, n);
      const fromEnd = Math.min(n, periodSamples + rampSamples - 1 - n);
      if (fromEnd < rampSamples) multiplyAt(values, n, pulse.lattice.rise(fromEnd), 0);
    }
    fft.run(values, values);
    for (let i = 0; i < points; i++) ofOneSubcarrier[i] += powerAt(values, i);
  }
  const density = new Float64Array(points);
  for (const k of subcarriers) {
    const shift = (k * points) / K;
    for (let i = 0; i < points; i++)
      density[i] += ofOneSubcarrier[i < shift ? i - shift + points : i - shift];
  }
  return density;
}
