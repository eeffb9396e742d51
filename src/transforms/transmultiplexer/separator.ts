import { allocateComplex, complexView } from '../../dsp/complex.js';
import { PolyphaseAnalyser } from '../polyphase/index.js';
import { StreamFramer } from '../polyphase/stream-framer.js';
import type { TmuxShape } from './bands.js';
import { BATCH_FRAMES, lanesOf, type Term } from './lanes.js';

export interface SeparatorOptions {
  readonly gain?: number;
  /**
   * Frames before the one that starts with sample 0, which is where a `TmuxCombiner` puts its first. A subband system
   * needs all that reach into the signal.
   */
  readonly leadFrames?: number;
}

/** A stream of samples, to frames of one value for each band. NaN and infinity enter as zero. */
export class TmuxSeparator {
  private readonly bands: number;
  private readonly gain: number;
  private readonly lanes: readonly { analyser: PolyphaseAnalyser; terms: readonly Term[] }[];
  private readonly framer: StreamFramer;
  private readonly channels: Float32Array;
  private readonly values: Float32Array;

  /** `emit` gets one or more whole frames, which are valid only during the call. */
  constructor(
    shape: TmuxShape,
    private readonly emit: (values: Float32Array) => void,
    { gain = 1, leadFrames = 0 }: SeparatorOptions = {},
  ) {
    this.bands = shape.bands;
    this.gain = gain;
    this.lanes = lanesOf(shape).map(({ shape, terms }) => ({
      analyser: new PolyphaseAnalyser(shape),
      terms,
    }));
    const [{ analyser }] = this.lanes;
    this.framer = new StreamFramer(
      { ...analyser.shape, startSample: -leadFrames * this.bands },
      BATCH_FRAMES,
      (samples, _firstFrame, frames) => this.separate(samples, frames),
    );
    this.channels = allocateComplex(BATCH_FRAMES * analyser.shape.size);
    this.values = allocateComplex(BATCH_FRAMES * this.bands);
  }

  push(samples: Float32Array): void {
    this.framer.push(samples);
  }

  private separate(samples: Float32Array, frames: number): void {
    const { bands, gain } = this;
    const values = complexView(this.values, 0, frames * bands).fill(0);
    for (const { analyser, terms } of this.lanes) {
      const { size } = analyser.shape;
      const channels = complexView(this.channels, 0, frames * size);
      analyser.analyse(samples, 0, channels);
      for (const { band, channel, real, imaginary } of terms) {
        for (let from = 2 * channel, to = 2 * band; to < values.length; from += 2 * size, to += 2 * bands) {
          values[to] += gain * (channels[from] * real + channels[from + 1] * imaginary);
          values[to + 1] += gain * (channels[from + 1] * real - channels[from] * imaginary);
        }
      }
    }
    this.emit(values);
  }
}
