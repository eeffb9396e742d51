import { InputError } from '../../support/errors.js';
import { createPulse, type PulseSettings } from '../../waveforms/gfdm/index.js';
import type { Pulse } from '../../waveforms/gfdm/pulse.js';
import { leakageDb, powerDensity } from './spectrum.js';

/** A pulse on a lattice, with what it leaks from the end of a guard band to half the sample rate. */
export interface Candidate {
  readonly pulse: Pulse;
  readonly density: Float64Array;
  readonly leakageDb: number;
}

export type CentredSettings = PulseSettings & { readonly subcarriers: number };

/** A longer ramp than this many subsymbols costs more than a wider guard band would. */
const LONGEST_RAMP_SUBSYMBOLS = 4;

export function assess(settings: CentredSettings, guardSubcarriers: number): Candidate {
  const pulse = createPulse(settings);
  const { fftSize: K, subcarriers } = settings;
  const inBandTo = subcarriers / (2 * K);
  const outOfBandFrom = inBandTo + guardSubcarriers / K;
  if (outOfBandFrom > 0.5 - 1 / K) {
    throw new InputError(
      `${subcarriers} subcarriers and a guard of ${guardSubcarriers} on each side leave nothing of ${K} to measure ` +
        'leakage in; use fewer subcarriers or a narrower guard',
    );
  }
  const density = powerDensity(pulse);
  const centre = subcarriers % 2 ? 0 : -0.5 / K;
  return {
    pulse,
    density,
    leakageDb: leakageDb(density, { centre, inBandTo, outOfBandFrom, outOfBandTo: 0.5 }),
  };
}

/** The shortest ramp that meets the target, by bisection; or else the longest ramp, which misses it. */
export function shortestRamp(
  settings: CentredSettings,
  guardSubcarriers: number,
  targetDb: number,
  onStep: () => void,
): Candidate {
  const { fftSize: K, subsymbols: M, cyclicPrefix } = settings;
  const withRamp = (rampSamples: number): Candidate => {
    onStep();
    return assess({ ...settings, rampSamples }, guardSubcarriers);
  };
  let best = withRamp(Math.max(0, Math.min(LONGEST_RAMP_SUBSYMBOLS * K, K * M - cyclicPrefix)));
  for (let tooShort = -1; best.leakageDb <= targetDb && best.pulse.lattice.rampSamples > tooShort + 1;) {
    const rampSamples = (tooShort + best.pulse.lattice.rampSamples) >> 1;
    const candidate = withRamp(rampSamples);
    if (candidate.leakageDb <= targetDb) best = candidate;
    else tooShort = rampSamples;
  }
  return best;
}
