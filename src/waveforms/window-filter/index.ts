import { allocateComplex, complexView } from '../../dsp/complex.js';
import { multiplyReal } from '../../dsp/kernels/arithmetic.js';
import { InputError } from '../../support/errors.js';
import { BlockwiseModulator, type BlockShaper } from '../blockwise-modulator.js';
import { FilterShaper } from '../filter-shaper.js';
import { ofdm } from '../ofdm/index.js';
import { centredOnBand, shapedOfdm } from '../shaped-ofdm.js';
import type { Waveform, WaveformType } from '../waveform.js';
import { WINDOW_FILTER_KIND } from './design.js';
import { WindowFilterEqualiser } from './equaliser.js';
import { WindowFilterSettings } from './settings.js';

/** CP-OFDM under a window that needs no overlap, and then through a filter that fits in the prefix. */
export const windowFilter: WaveformType<typeof WindowFilterSettings> = {
  name: 'window-filter',
  settings: WindowFilterSettings,
  create: createWindowFilter,
};

function createWindowFilter(settings: WindowFilterSettings): Waveform {
  const { design, subcarriers } = settings;
  const plain = ofdm.create({ ...settings, skipDc: false });
  requireDesignFits(settings, plain.guardSamples);
  const taps = centredOnBand(design.taps, plain, 0);
  const tailSamples = design.taps.length - 1;
  // A minimum-phase filter has no one delay, so that of its strongest tap stands for it.
  const magnitudes = design.taps.map(Math.abs);
  const delaySamples = magnitudes.indexOf(Math.max(...magnitudes));
  return {
    ...shapedOfdm(plain, { taps, tailSamples, delaySamples, usedPrefixSamples: tailSamples }),
    createModulator: () =>
      new BlockwiseModulator(
        plain,
        windowBefore(new FilterShaper(taps, plain.maxBlockSamples), design.window),
      ),
    createEqualiser: () => new WindowFilterEqualiser(design.window, subcarriers),
  };
}

function requireDesignFits(
  { design, fftSize, subcarriers }: WindowFilterSettings,
  prefixSamples: number,
): void {
  const remedy = `make another with "waveloom design ${WINDOW_FILTER_KIND}"`;
  if (design.window.length !== fftSize || design.subcarriers !== subcarriers) {
    throw new InputError(
      `the design is for ${design.subcarriers} subcarriers and an fftSize of ${design.window.length}, ` +
        `not ${subcarriers} and ${fftSize}; ${remedy}`,
    );
  }
  if (design.taps.length - 1 > prefixSamples) {
    throw new InputError(
      `the design's ${design.taps.length} taps outlast a prefix of ${prefixSamples}; ${remedy}`,
    );
  }
}

function windowBefore(filter: BlockShaper, window: readonly number[]): BlockShaper {
  // The end of two periods covers a symbol with a prefix of any length.
  const span = 2 * window.length;
  const heights = allocateComplex(span).map((_, i) => window[(i >> 1) % window.length]);
  return {
    tailSamples: filter.tailSamples,
    shape(samples, count) {
      multiplyReal(complexView(heights, span - count, count), samples, samples);
      filter.shape(samples, count);
    },
  };
}
