import { InputError, requireInteger } from '../../support/errors.js';
import type { NonstationaryFrame } from './nonstationary.js';
import { addMultiple, weigh } from './vectors.js';

/**
 * A filter frame on an endless stream, with bounded delay: the sliced constant-Q transform of Holighaus. A slice is as
 * long as the frame, and overlaps the last by half. What `synthesise` gives lags what `analyse` took by one hop.
 */
export class SlicedTransform {
  readonly hop: number;
  private readonly dual: NonstationaryFrame;
  /** Its shifts by a hop add up to 1, so synthesis needs no window. */
  private readonly window: Float64Array;
  private readonly slice: Float64Array;
  private readonly tail: Float64Array;
  private slicesAnalysed = 0;
  private slicesSynthesised = 0;

  /** One slice fades into the next over `transitionSamples`. */
  constructor(
    private readonly frame: NonstationaryFrame,
    transitionSamples: number,
  ) {
    const { domain, length, segments } = frame;
    if (domain !== 'frequency' || length % 2 !== 0 || segments.some(({ size }) => size % 2 !== 0)) {
      throw new InputError('slicing needs a frame of filters whose length and sizes are even');
    }
    const hop = (this.hop = length / 2);
    requireInteger('the transition between slices', transitionSamples, 1, hop - 1);
    this.dual = frame.canonical('dual');
    this.window = Float64Array.from({ length }, (_, i) => {
      const progress = (Math.abs(i - hop) - hop / 2) / transitionSamples;
      return (1 - Math.sin(Math.PI * Math.min(Math.max(progress, -0.5), 0.5))) / 2;
    });
    this.slice = new Float64Array(2 * length);
    this.tail = new Float64Array(2 * hop);
  }

  /** The channels of the slice that ends with these `hop` samples. */
  analyse(samples: Float64Array): Float64Array[] {
    if (samples.length !== 2 * this.hop) throw new RangeError(`a slice advances by ${this.hop} samples`);
    this.slice.copyWithin(0, samples.length).set(samples, samples.length);
    return this.alignPhases(this.frame.analyse(weigh(this.slice, this.window)), this.slicesAnalysed++);
  }

  /** The `hop` samples that the next slice completes. */
  synthesise(channels: readonly Float64Array[]): Float64Array {
    const slice = this.dual.synthesise(this.alignPhases(channels, this.slicesSynthesised++));
    const samples = slice.subarray(0, 2 * this.hop);
    addMultiple(this.tail, 1, samples);
    this.tail.set(slice.subarray(2 * this.hop));
    return samples;
  }

  /** Slice 0 starts a hop before the stream. A carrier on an odd bin turns by half in each hop. */
  private alignPhases(channels: readonly Float64Array[], slice: number): Float64Array[] {
    return channels.map((values, m) =>
      slice % 2 === 0 && this.frame.segments[m].centre % 2 !== 0 ? values.map((value) => -value) : values,
    );
  }
}
