import { checkSettings } from '../config/validate.js';
import { ChannelModel } from '../dsp/channel/channel-model.js';
import { ChannelSettings } from '../dsp/channel/settings.js';
import { allocateComplex, complexCount, complexView } from '../dsp/complex.js';
import { CHUNK_SAMPLES } from '../stream/ports.js';
import { requireComplex, requireFunction } from '../support/arguments.js';
import type { ChunkListener } from './chunk-listener.js';

export interface Channel {
  push(samples: Float32Array): void;
  /** Gives what was held back, up to the last echo. */
  flush(): void;
}

/** Noise, multipath, fading and a receiver's faults. The same settings and seed give the same output. */
export function createChannel(
  settings: ChannelSettings,
  sampleRateHz: number,
  onSamples: ChunkListener,
): Channel {
  requireFunction('onSamples', onSamples);
  const model = new ChannelModel(checkSettings(ChannelSettings, settings, 'channel'), sampleRateHz);
  const output = allocateComplex(model.maxOutput(CHUNK_SAMPLES));
  const emit = (count: number): void => {
    if (count > 0) onSamples(complexView(output, 0, count));
  };
  return {
    push(samples) {
      requireComplex('samples', samples);
      for (let start = 0; start < complexCount(samples); start += CHUNK_SAMPLES) {
        emit(model.process(complexView(samples, start, CHUNK_SAMPLES), output));
      }
    },
    flush: () => emit(model.flush(output)),
  };
}
