// The stages that change each sample where it lies.
import { dbToAmplitude, dbToPower } from '../../support/decibels.js';
import { allocateComplex, complexCount, complexView } from '../complex.js';
import { applyCarrier, roundToBits, skewQuadrature } from '../kernels/impairments.js';
import { addNoise } from '../kernels/noise.js';
import { mix } from '../kernels/rotation.js';
import type { IqImbalanceSettings } from './settings.js';

/** Changes the next samples of a stream in place. */
export type Impairment = (samples: Float32Array) => void;

const CARRIER_BLOCK_SAMPLES = 2048;

/** Unlike `mix`, this restarts its table at fixed places in the stream, so even its rounding ignores the chunking. */
export function frequencyOffset(turnsPerSample: number): Impairment {
  const carrier = allocateComplex(CARRIER_BLOCK_SAMPLES);
  for (let i = 0; i < carrier.length; i += 2) carrier[i] = 1;
  mix(carrier, { phaseTurns: 0, turnsPerSample }, carrier);
  let blockPhaseTurns = 0;
  let used = 0;
  return (samples) => {
    for (let done = 0; done < complexCount(samples);) {
      const count = Math.min(complexCount(samples) - done, CARRIER_BLOCK_SAMPLES - used);
      applyCarrier(complexView(samples, done, count), complexView(carrier, used, count), blockPhaseTurns);
      done += count;
      used = (used + count) % CARRIER_BLOCK_SAMPLES;
      if (used === 0) blockPhaseTurns = (blockPhaseTurns + CARRIER_BLOCK_SAMPLES * turnsPerSample) % 1;
    }
  };
}

export function whiteNoise(powerDbfs: number, seed: number): Impairment {
  const power = dbToPower(powerDbfs);
  let index = 0;
  return (samples) => {
    addNoise(samples, power, seed, index);
    index += complexCount(samples);
  };
}

/** I is the reference, and Q becomes gain · (Q cos φ − I sin φ). */
export function iqImbalance({ gainDb = 0, phaseDegrees = 0 }: IqImbalanceSettings): Impairment {
  const angle = (phaseDegrees * Math.PI) / 180;
  const fromReal = -dbToAmplitude(gainDb) * Math.sin(angle);
  const fromImaginary = dbToAmplitude(gainDb) * Math.cos(angle);
  return (samples) => skewQuadrature(samples, fromReal, fromImaginary);
}

export function dcOffset(powerDbfs: number): Impairment {
  const level = dbToAmplitude(powerDbfs) * Math.SQRT1_2;
  // A mixer at rest only subtracts its `dc`.
  const mixing = { phaseTurns: 0, turnsPerSample: 0, dc: { real: -level, imaginary: -level } };
  return (samples) => mix(samples, mixing, samples);
}

export function quantisation(bits: number): Impairment {
  return (samples) => roundToBits(samples, bits);
}
