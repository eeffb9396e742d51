import { allocateComplex, complexView } from '../../dsp/complex.js';
import { multiplyReal } from '../../dsp/kernels/arithmetic.js';
import { InputError } from '../../support/errors.js';
import { BlockwiseModulator, type BlockShaper } from '../blockwise-modulator.js';
import { ofdm } from '../ofdm/index.js';
import { shapedOfdm } from '../shaped-ofdm.js';
import type { Waveform, WaveformType } from '../waveform.js';
import { WolaSettings } from './settings.js';

/** Weighted overlap and add: each symbol fades in over the start of its prefix, and out over a cyclic suffix. */
export const wola: WaveformType<typeof WolaSettings> = {
  name: 'wola',
  settings: WolaSettings,
  create: createWola,
};

/** The rising half of a raised cosine. The falling half is 1 less this. */
export function wolaRamp(rampSamples: number): Float64Array {
  return Float64Array.from(
    { length: rampSamples },
    (_, n) => (1 - Math.cos((Math.PI * (n + 1)) / rampSamples)) / 2,
  );
}

function createWola(settings: WolaSettings): Waveform {
  const plain = ofdm.create(settings);
  const { fftSize, rampSamples = Math.ceil(plain.guardSamples / 2) } = settings;
  if (rampSamples > plain.guardSamples) {
    throw new InputError(
      `a rampSamples of ${rampSamples} is longer than the shortest prefix, ${plain.guardSamples}`,
    );
  }
  const shaper = rampShaper(fftSize, rampSamples);
  return {
    ...shapedOfdm(plain, { tailSamples: rampSamples, delaySamples: 0, usedPrefixSamples: rampSamples }),
    createModulator: () => new BlockwiseModulator(plain, shaper),
  };
}

function rampShaper(fftSize: number, rampSamples: number): BlockShaper {
  const ramp = wolaRamp(rampSamples);
  const rising = allocateComplex(rampSamples).map((_, i) => ramp[i >> 1]);
  const falling = rising.map((height) => 1 - height);
  return {
    tailSamples: rampSamples,
    shape(samples, count) {
      multiplyReal(falling, complexView(samples, count - fftSize, rampSamples), samples.subarray(2 * count));
      multiplyReal(rising, samples, samples);
    },
  };
}
