import { windowAt } from '../../dsp/windows.js';
import { InputError } from '../../support/errors.js';
import { BlockwiseModulator } from '../blockwise-modulator.js';
import { FilterShaper } from '../filter-shaper.js';
import { ofdm } from '../ofdm/index.js';
import { centredOnBand, shapedOfdm } from '../shaped-ofdm.js';
import type { Waveform, WaveformType } from '../waveform.js';
import { FilteredOfdmSettings } from './settings.js';

/** CP-OFDM through a long linear-phase filter. It outlasts the prefix, but its main lobe is short. */
export const filteredOfdm: WaveformType<typeof FilteredOfdmSettings> = {
  name: 'filtered-ofdm',
  settings: FilteredOfdmSettings,
  create: createFilteredOfdm,
};

function createFilteredOfdm(settings: FilteredOfdmSettings): Waveform {
  const plain = ofdm.create(settings);
  const lowPass = lowPassTaps(settings);
  const delaySamples = (lowPass.length - 1) / 2;
  const taps = centredOnBand(lowPass, plain, delaySamples);
  return {
    ...shapedOfdm(plain, { taps, tailSamples: 2 * delaySamples, delaySamples, usedPrefixSamples: 0 }),
    createModulator: () => new BlockwiseModulator(plain, new FilterShaper(taps, plain.maxBlockSamples)),
  };
}

/** A tapered sinc with a gain of 1 at its centre. */
function lowPassTaps(settings: FilteredOfdmSettings): Float64Array {
  const { fftSize, subcarriers, skipDc, excessSubcarriers, windowExponent } = settings;
  const { filterTaps: length = 2 * Math.floor(fftSize / 4) + 1 } = settings;
  if (length % 2 === 0 || length > 2 * fftSize + 1) {
    throw new InputError(`filterTaps must be an odd number up to ${2 * fftSize + 1}, not ${length}`);
  }
  const width = (subcarriers + Number(skipDc) + 2 * excessSubcarriers) / fftSize;
  if (width > 1) {
    throw new InputError(
      `${subcarriers} subcarriers, with excessSubcarriers of ${excessSubcarriers} on each side, ` +
        `do not fit in an fftSize of ${fftSize}`,
    );
  }
  const taps = Float64Array.from({ length }, (_, n) => {
    const time = n - (length - 1) / 2;
    const sinc = time === 0 ? width : Math.sin(Math.PI * width * time) / (Math.PI * time);
    // The window's zeros fall just outside the filter, so that no tap is wasted.
    return sinc * windowAt('hann', (2 * time) / (length + 1)) ** windowExponent;
  });
  const gain = taps.reduce((sum, tap) => sum + tap, 0);
  return taps.map((tap) => tap / gain);
}
