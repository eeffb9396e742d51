import { allocateComplex } from '../../dsp/complex.js';
import { spectrumOfTaps, type Taps } from './filters.js';
import { copyValue } from './grid.js';
import type { Pulse } from './pulse.js';

/** The gain of a channel, whose taps lie a sample apart, at each of a receiver's bins. */
export function channelGains(pulse: Pulse, channel: Taps): Float32Array {
  const spectrum = spectrumOfTaps(pulse.lattice, channel, 'channel');
  const gains = allocateComplex(pulse.binCount);
  for (let bin = 0; bin < pulse.binCount; bin++) copyValue(spectrum, pulse.binPlaces[bin], gains, bin);
  return gains;
}
