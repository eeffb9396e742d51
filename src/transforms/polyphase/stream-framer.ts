import { SampleHistory } from '../../dsp/sample-history.js';
import { requireInteger } from '../../support/errors.js';
import { modulo } from '../../support/integers.js';
import type { PolyphaseShape } from './shape.js';

const CACHE_LINE_SAMPLES = 8;
const MAX_LEAD_SAMPLES = 1 << 25;

export interface StreamShape extends PolyphaseShape {
  /** The sample under the first tap of frame 0; by default 0. It may be negative: a stream begins with silence. */
  readonly startSample?: number;
}

/** Cuts a stream into runs of whole frames, each as soon as its last sample is in. NaN and infinity enter as zero. */
export class StreamFramer {
  private readonly history: SampleHistory;
  private readonly startSample: number;
  private framesDone = 0;

  /** The samples given to `take` are all that its frames cover, and are valid only during the call. */
  constructor(
    private readonly shape: StreamShape,
    private readonly maxFrames: number,
    private readonly take: (samples: Float32Array, firstFrame: number, frames: number) => void,
  ) {
    this.startSample = shape.startSample ?? 0;
    requireInteger(
      'the start of the first frame',
      this.startSample,
      -MAX_LEAD_SAMPLES,
      Number.MAX_SAFE_INTEGER,
    );
    const neededSamples = Math.max(shape.prototype.length, -this.startSample);
    // Frames that start on a cache line are folded a third faster.
    this.history = new SampleHistory(
      neededSamples + modulo(-neededSamples - this.startSample, CACHE_LINE_SAMPLES),
    );
  }

  push(samples: Float32Array): void {
    this.history.feed(samples, this.takeWholeFrames);
  }

  private readonly takeWholeFrames = (): void => {
    const { history, startSample } = this;
    const { hop, prototype } = this.shape;
    const whole = Math.floor((history.end - startSample - prototype.length) / hop) + 1;
    while (this.framesDone < whole) {
      const first = this.framesDone;
      const frames = Math.min(this.maxFrames, whole - first);
      this.framesDone += frames;
      this.take(
        history.view(startSample + first * hop, (frames - 1) * hop + prototype.length),
        first,
        frames,
      );
    }
  };
}
