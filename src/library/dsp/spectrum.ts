import { checkSettings } from '../../config/validate.js';
import { WINDOW_NAMES, type WindowShape } from '../../dsp/windows.js';
import { SpectrumEstimator } from '../../measure/spectrum.js';
import { requireComplex } from '../../support/arguments.js';
import { Type } from '../../support/bundled/typebox.js';
import { Choice, Settings } from '../../support/schema.js';

export interface SpectrumSettings {
  /** The number of bins. */
  readonly size: number;
  /** By default `blackman-harris`. */
  readonly window?: WindowShape;
  /** The share of a frame that the next one has too. None by default. */
  readonly overlap?: number;
}

export interface Spectrum {
  /** The number of frames in the mean. */
  readonly averages: number;
  /** The width of noise that a bin collects, in bins. */
  readonly noiseBandwidthBins: number;
  push(samples: Float32Array): void;
  /** The mean so far in dBFS. Bin k lies (k − ⌊size / 2⌋) / size of the sample rate from the centre. */
  read(): Float32Array;
  /** Forgets all that was pushed. */
  reset(): void;
}

const Schema = Settings({
  size: Type.Integer(),
  window: Type.Union([Choice(WINDOW_NAMES), Settings({ kaiserBeta: Type.Number() })], {
    default: 'blackman-harris',
  }),
  overlap: Type.Optional(Type.Number()),
});

/** The mean power spectrum of a stream, by Welch's method. A full-scale tone on a bin reads 0 dBFS. */
export function createSpectrum(settings: SpectrumSettings): Spectrum {
  const estimator = new SpectrumEstimator(checkSettings(Schema, settings, 'createSpectrum'));
  return {
    get averages() {
      return estimator.averages;
    },
    noiseBandwidthBins: estimator.noiseBandwidthBins,
    push(samples) {
      requireComplex('samples', samples);
      estimator.push(samples);
    },
    read() {
      const levelsDbfs = new Float32Array(estimator.size);
      estimator.read(levelsDbfs);
      return levelsDbfs;
    },
    reset: () => estimator.reset(),
  };
}
