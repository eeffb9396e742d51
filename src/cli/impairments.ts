// The channel model on the command line: `convert --impair`, and the arguments of the simulated radio.
import { checkSettings } from '../config/validate.js';
import { ChannelModel } from '../dsp/channel/channel-model.js';
import { ChannelSettings } from '../dsp/channel/settings.js';
import { allocateComplex, complexCount, complexView } from '../dsp/complex.js';
import { InputError } from '../support/errors.js';
import { quote } from '../support/names.js';
import { parsePairs } from './arguments.js';

const CHUNK_SAMPLES = 1 << 14;

export function parseImpairments(text: string): ChannelSettings {
  return channelSettingsOf(parsePairs(text.split(','), 'noiseDbfs=-30'));
}

/** A dot in a key reaches into a group, as in `fading.model`. */
export function channelSettingsOf(pairs: Readonly<Record<string, string>>): ChannelSettings {
  const settings = new Map<string, number | string | object>();
  for (const [path, text] of Object.entries(pairs)) {
    const value = text !== '' && Number.isFinite(Number(text)) ? Number(text) : text;
    const [key, inner] = path.split(/\.(.*)/s) as [string, string?];
    if (inner !== undefined && Object.hasOwn(pairs, key))
      throw new InputError(`${quote(key)} is given twice`);
    settings.set(key, inner === undefined ? value : { ...(settings.get(key) as object), [inner]: value });
  }
  return checkSettings(ChannelSettings, Object.fromEntries(settings), 'the channel');
}

/** Passes a signal on through the channel model. */
export class Impairer {
  /** Output samples for each input sample. */
  readonly rateRatio: number;
  private readonly model: ChannelModel;
  private readonly output: Float32Array;

  /** The samples given to `emit` are valid only during the call. */
  constructor(
    settings: ChannelSettings,
    sampleRateHz: number,
    private readonly emit: (samples: Float32Array) => void,
  ) {
    this.rateRatio = 1 / (1 + (settings.clockOffsetPpm ?? 0) * 1e-6);
    this.model = new ChannelModel(settings, sampleRateHz);
    this.output = allocateComplex(this.model.maxOutput(CHUNK_SAMPLES));
  }

  push(samples: Float32Array): void {
    const { model, output } = this;
    for (let start = 0; start < complexCount(samples); start += CHUNK_SAMPLES) {
      this.emit(complexView(output, 0, model.process(complexView(samples, start, CHUNK_SAMPLES), output)));
    }
  }

  /** Emits what was held back, up to the last echo. */
  flush(): void {
    this.emit(complexView(this.output, 0, this.model.flush(this.output)));
  }
}
