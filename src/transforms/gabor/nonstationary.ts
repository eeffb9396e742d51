// Frames whose resolution changes along time or along frequency: Holighaus, "Theory and implementation of adaptive
// time-frequency transforms", chapters 4 and 5.
import { createFft64, type Fft, type FftDirection } from '../../dsp/fft/index.js';
import { InputError, requireInteger } from '../../support/errors.js';
import { modulo } from '../../support/integers.js';
import { boundsOf, canonicalGain, type Canonical, type FrameBounds } from './frame.js';
import {
  invertIteratively,
  type Frame,
  type IterationSettings,
  type IterativeSolution,
} from './iterative.js';
import { MAX_LENGTH } from './lattice.js';
import { gather, scatter, weigh } from './vectors.js';

export type Domain = 'time' | 'frequency';

/** A window on samples or on bins. */
export interface Segment {
  readonly centre: number;
  /** Real, with tap ⌊length / 2⌋ on the centre. */
  readonly taps: Float64Array;
  /** The number of its coefficients. */
  readonly size: number;
}

/**
 * In time, each segment gives the spectrum of a frame. In frequency, each gives a channel's baseband signal, in `size`
 * samples. Phases count from the segment's centre.
 */
export class NonstationaryFrame implements Frame<readonly Float64Array[]> {
  /** The frame operator's diagonal, in the frame's domain. If the frame is painless, there is nothing else to it. */
  private readonly diagonal: Float64Array;
  private readonly ffts = new Map<string, Fft<Float64Array>>();

  constructor(
    readonly domain: Domain,
    readonly segments: readonly Segment[],
    readonly length: number,
  ) {
    requireInteger('the length of a frame', length, 1, MAX_LENGTH);
    this.diagonal = new Float64Array(length);
    for (const segment of segments) {
      requireInteger("a segment's centre", segment.centre, -length, length);
      requireInteger("a segment's number of taps", segment.taps.length, 1, length);
      requireInteger("a segment's size", segment.size, 1, MAX_LENGTH);
      segment.taps.forEach((tap, i) => (this.diagonal[this.placeOf(segment, i)] += segment.size * tap ** 2));
    }
  }

  get redundancy(): number {
    return this.segments.reduce((sum, { size }) => sum + size, 0) / this.length;
  }

  /** Whether every segment has at least as many coefficients as taps. */
  get isPainless(): boolean {
    return this.segments.every(({ taps, size }) => taps.length <= size);
  }

  /** What no segment sees cannot be given back. */
  requireCover(): void {
    const bounds = boundsOf(this.diagonal);
    const gap = this.diagonal.findIndex((value) => canonicalGain('dual', value, bounds) === 0);
    if (gap >= 0)
      throw new InputError(`no segment covers ${this.domain === 'time' ? 'sample' : 'bin'} ${gap}`);
  }

  /** Of a painless frame. */
  bounds(): FrameBounds {
    if (!this.isPainless) {
      throw new InputError('a segment has more taps than coefficients, so only iteration inverts this frame');
    }
    return boundsOf(this.diagonal);
  }

  /** Of a painless frame. */
  canonical(kind: Canonical): NonstationaryFrame {
    const bounds = this.bounds();
    const segments = this.segments.map((segment) => ({
      ...segment,
      taps: segment.taps.map(
        (tap, i) => tap * canonicalGain(kind, this.diagonal[this.placeOf(segment, i)], bounds),
      ),
    }));
    return new NonstationaryFrame(this.domain, segments, this.length);
  }

  analyse(signal: Float64Array): Float64Array[] {
    if (signal.length !== 2 * this.length) throw new RangeError(`this frame takes ${this.length} samples`);
    const values = this.changeDomain(signal, 'forward');
    return this.segments.map((segment) => {
      const { taps, size } = segment;
      const under = gather(values, taps.length, (i) => this.placeOf(segment, i));
      const folded = new Float64Array(2 * size);
      scatter(weigh(under, taps), folded, (i) => i - (taps.length >> 1));
      return this.transform(folded, this.domain === 'time' ? 'forward' : 'inverse');
    });
  }

  synthesise(coefficients: readonly Float64Array[]): Float64Array {
    const values = new Float64Array(2 * this.length);
    this.segments.forEach((segment, index) => {
      const { taps } = segment;
      const folded = this.transform(
        coefficients[index].slice(),
        this.domain === 'time' ? 'inverse' : 'forward',
      );
      const unfolded = gather(folded, taps.length, (i) => i - (taps.length >> 1));
      scatter(weigh(unfolded, taps), values, (i) => this.placeOf(segment, i));
    });
    return this.changeDomain(values, 'inverse');
  }

  /** Undoes `analyse`, painless or not, by conjugate gradients with the diagonal as a preconditioner. */
  invert(coefficients: readonly Float64Array[], settings?: IterationSettings): IterativeSolution {
    const bounds = boundsOf(this.diagonal);
    const gains = this.diagonal.map((value) => canonicalGain('dual', value, bounds));
    const precondition = (signal: Float64Array): Float64Array =>
      this.changeDomain(weigh(this.changeDomain(signal, 'forward'), gains), 'inverse');
    return invertIteratively(this, coefficients, { precondition, ...settings });
  }

  private placeOf({ centre, taps }: Segment, tap: number): number {
    return modulo(centre + tap - (taps.length >> 1), this.length);
  }

  private changeDomain(values: Float64Array, direction: FftDirection): Float64Array {
    if (this.domain === 'time') return values;
    const gain = 1 / Math.sqrt(this.length);
    return this.transform(
      values.map((value) => gain * value),
      direction,
    );
  }

  /** In place. */
  private transform(values: Float64Array, direction: FftDirection): Float64Array {
    const key = `${direction} ${values.length}`;
    const fft = this.ffts.get(key) ?? createFft64(values.length / 2, direction);
    this.ffts.set(key, fft);
    fft.run(values, values);
    return values;
  }
}
