import { nextPowerOfTwo } from '../../dsp/fft/index.js';
import { modulo } from '../../support/integers.js';
import { FactorisedTransform } from './factorisation.js';
import { coefficientCount, fittingLength, periodOf, type GaborTransform, type Lattice } from './lattice.js';
import { addMultiple } from './vectors.js';

/** The least share of a segment that is block and not margin is 1 − 2 / this. */
const SEGMENT_MARGINS = 8;

/** A segment is a block with a margin on each side, which holds what the windows of the block's frames reach. */
export interface BlockLayout {
  readonly blockSamples: number;
  readonly marginSamples: number;
  readonly segmentSamples: number;
}

export function blockLayout(lattice: Lattice, windowLength: number): BlockLayout {
  const period = periodOf(lattice);
  const marginSamples = fittingLength(lattice, windowLength / 2);
  const segmentSamples = period * nextPowerOfTwo((SEGMENT_MARGINS * marginSamples) / period);
  return { blockSamples: segmentSamples - 2 * marginSamples, marginSamples, segmentSamples };
}

/** The factorisation on an endless stream, a block at a time. Blocks start at multiples of their length. */
class BlockTransform {
  readonly layout: BlockLayout;
  private readonly transform: FactorisedTransform;
  private readonly segmentFrames: Float64Array;
  private readonly blockFrames: Float64Array;

  constructor(window: Float64Array, lattice: Lattice) {
    this.layout = blockLayout(lattice, window.length / 2);
    const marginValues = 2 * coefficientCount(lattice, this.layout.marginSamples);
    this.transform = new FactorisedTransform(window, lattice, this.layout.segmentSamples);
    this.segmentFrames = new Float64Array(2 * coefficientCount(lattice, this.layout.segmentSamples));
    this.blockFrames = this.segmentFrames.subarray(marginValues, -marginValues);
  }

  /** The coefficients of a segment's block. They are valid until the next call. */
  analyse(segment: Float64Array): Float64Array {
    this.transform.analyse(segment, this.segmentFrames);
    return this.blockFrames;
  }

  /** Writes what the frames of a block, or the first of them, add to its segment. */
  synthesise(coefficients: Float64Array, segment: Float64Array): void {
    this.segmentFrames.fill(0);
    this.blockFrames.set(coefficients);
    this.transform.synthesise(this.segmentFrames, segment);
  }
}

/** A finite signal, taken as a periodic stream. */
export class BlockwiseTransform implements GaborTransform {
  private readonly blocks: BlockTransform;
  private readonly segment: Float64Array;

  constructor(
    window: Float64Array,
    private readonly lattice: Lattice,
    private readonly length: number,
  ) {
    this.blocks = new BlockTransform(window, lattice);
    this.segment = new Float64Array(2 * this.blocks.layout.segmentSamples);
  }

  analyse(signal: Float64Array, coefficients: Float64Array): void {
    for (let start = 0; start < this.length; start += this.blocks.layout.blockSamples) {
      this.forEachRun(start, signal, (run, inSegment) => inSegment.set(run));
      const frames = this.framesOf(start, coefficients);
      frames.set(this.blocks.analyse(this.segment).subarray(0, frames.length));
    }
  }

  synthesise(coefficients: Float64Array, signal: Float64Array): void {
    signal.fill(0);
    for (let start = 0; start < this.length; start += this.blocks.layout.blockSamples) {
      this.blocks.synthesise(this.framesOf(start, coefficients), this.segment);
      this.forEachRun(start, signal, (run, inSegment) => addMultiple(inSegment, 1, run));
    }
  }

  private framesOf(blockStart: number, coefficients: Float64Array): Float64Array {
    const { lattice } = this;
    const blockEnd = blockStart + this.blocks.layout.blockSamples;
    return coefficients.subarray(
      2 * coefficientCount(lattice, blockStart),
      2 * coefficientCount(lattice, blockEnd),
    );
  }

  /** Pairs the runs of the signal that a block's segment covers with their places in the segment. */
  private forEachRun(
    blockStart: number,
    signal: Float64Array,
    visit: (run: Float64Array, inSegment: Float64Array) => void,
  ): void {
    const { marginSamples, segmentSamples } = this.blocks.layout;
    for (let done = 0; done < segmentSamples;) {
      const first = modulo(blockStart - marginSamples + done, this.length);
      const count = Math.min(segmentSamples - done, this.length - first);
      visit(
        signal.subarray(2 * first, 2 * (first + count)),
        this.segment.subarray(2 * done, 2 * (done + count)),
      );
      done += count;
    }
  }
}
