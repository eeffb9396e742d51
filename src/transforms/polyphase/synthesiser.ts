import { allocateComplex, complexCount, complexView } from '../../dsp/complex.js';
import { requireLength } from '../../native/kernel.js';
import { fusedSynthesis, type Synthesis } from './fused.js';
import { Plan } from './plan.js';
import type { PolyphaseShape } from './shape.js';
import { stepwiseSynthesis } from './stepwise.js';

/** Enough to make a native call cheap, and little enough to stay in the cache. */
const BATCH_SAMPLES = 8192;

/** The synthesis side of a bank: each frame completes one hop of samples. */
export class PolyphaseSynthesiser {
  readonly shape: Required<PolyphaseShape>;
  /** What `finish` writes: how far the last frame reaches beyond its hop. */
  readonly tailSamples: number;
  private readonly synthesis: Synthesis;
  private readonly batchFrames: number;
  /** The sums under way, from `start` on. They slide along, so that the tail seldom has to move. */
  private readonly sums: Float32Array;
  private start = 0;
  private framesDone = 0;

  constructor(shape: PolyphaseShape) {
    const plan = new Plan(shape, 'inverse');
    this.shape = plan.shape;
    this.synthesis = fusedSynthesis(plan) ?? stepwiseSynthesis(plan);
    this.tailSamples = Math.max(0, shape.prototype.length - shape.hop);
    this.batchFrames = Math.ceil(BATCH_SAMPLES / shape.hop);
    this.sums = allocateComplex(2 * this.tailSamples + this.batchFrames * shape.hop);
  }

  /** Takes as many frames as `values` holds, and returns the number of samples written. */
  synthesise(values: Float32Array, output: Float32Array): number {
    const { hop, channels } = this.shape;
    const frames = Math.floor(complexCount(values) / channels);
    requireLength('output', output, 2 * frames * hop);
    for (let done = 0; done < frames; done += this.batchFrames) {
      const batch = Math.min(this.batchFrames, frames - done);
      const from = done === 0 ? values : values.subarray(2 * done * channels);
      const to = done === 0 ? output : output.subarray(2 * done * hop);
      this.synthesis(from, this.framesDone, batch, this.nextSums(batch * hop), to);
      this.framesDone += batch;
    }
    return frames * hop;
  }

  /** Writes the tail, returns its length, and starts again at frame 0. */
  finish(output: Float32Array): number {
    output.set(complexView(this.sums, this.start, this.tailSamples));
    this.sums.fill(0, 0, 2 * this.tailSamples);
    this.start = this.framesDone = 0;
    return this.tailSamples;
  }

  /** Moves on by `count` samples, and returns the tail so far with room for them after it. */
  private nextSums(count: number): Float32Array {
    const { sums, tailSamples } = this;
    if (this.start + count + tailSamples > complexCount(sums)) {
      sums.copyWithin(0, 2 * this.start, 2 * (this.start + tailSamples));
      this.start = 0;
    }
    this.start += count;
    return complexView(sums, this.start - count, count + tailSamples);
  }
}
