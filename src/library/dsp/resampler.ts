import { checkSettings } from '../../config/validate.js';
import { allocateComplex, complexCount, complexView } from '../../dsp/complex.js';
import { Resampler as InnerResampler, type ResamplerSettings } from '../../dsp/resampler.js';
import { CHUNK_SAMPLES } from '../../stream/ports.js';
import { requireComplex, requireFunction } from '../../support/arguments.js';
import { Type } from '../../support/bundled/typebox.js';
import { Hertz, Settings } from '../../support/schema.js';
import type { ChunkListener } from '../chunk-listener.js';

export type { ResamplerSettings };

export interface Resampler {
  /** The input samples that must follow an instant before its output comes. */
  readonly latencySamples: number;
  push(samples: Float32Array): void;
  /** Gives what was held back. The next samples start a new stream. */
  flush(): void;
}

/** The resampler checks the ranges itself, since they depend on each other. */
const Schema = Settings({
  inputRateHz: Hertz(),
  outputRateHz: Hertz(),
  passbandHz: Type.Optional(Hertz()),
  stopbandHz: Type.Optional(Hertz()),
  attenuationDb: Type.Optional(Type.Number()),
});

/** Changes the sample rate by any ratio, with no delay. At equal rates it is a low-pass filter. */
export function createResampler(settings: ResamplerSettings, onSamples: ChunkListener): Resampler {
  const checked = checkSettings(Schema, settings, 'createResampler');
  requireFunction('onSamples', onSamples);
  const resampler = new InnerResampler(checked);
  const stepSamples = Math.ceil(CHUNK_SAMPLES * Math.min(1, checked.inputRateHz / checked.outputRateHz));
  const output = allocateComplex(resampler.maxOutput(stepSamples));
  const emit = (count: number): void => {
    if (count > 0) onSamples(complexView(output, 0, count));
  };
  return {
    latencySamples: resampler.latencySamples,
    push(samples) {
      requireComplex('samples', samples);
      for (let start = 0; start < complexCount(samples); start += stepSamples) {
        emit(resampler.process(complexView(samples, start, stepSamples), output));
      }
    },
    flush: () => emit(resampler.flush(output)),
  };
}
