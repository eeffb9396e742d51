import { complexCount } from '../../dsp/complex.js';
import { fusedAnalysis, type Analysis } from './fused.js';
import { Plan } from './plan.js';
import type { PolyphaseShape } from './shape.js';
import { stepwiseAnalysis } from './stepwise.js';

/** The analysis side of a bank, on samples that the caller holds. It keeps nothing between calls. */
export class PolyphaseAnalyser {
  readonly shape: Required<PolyphaseShape>;
  private readonly plan: Plan;
  private readonly analysis: Analysis;

  constructor(shape: PolyphaseShape) {
    this.plan = new Plan(shape, 'forward');
    this.shape = this.plan.shape;
    this.analysis = fusedAnalysis(this.plan) ?? stepwiseAnalysis(this.plan);
  }

  /** The samples that some frames in a row cover. */
  spanOf(frames: number): number {
    return this.plan.spanOf(frames);
  }

  /**
   * Fills `values` with as many frames as it holds, each with a value for every channel in use. `samples` begins with
   * the first tap of frame number `firstFrame`, which matters only to carriers that run free.
   */
  analyse(samples: Float32Array, firstFrame: number, values: Float32Array): void {
    const frames = Math.floor(complexCount(values) / this.shape.channels);
    if (frames > 0) this.analysis(samples, firstFrame, frames, values);
  }
}
