import { allocateComplex, phasors } from '../../dsp/complex.js';
import { nextPowerOfTwo, type FftDirection } from '../../dsp/fft/index.js';
import { RowFft } from '../../dsp/fft/row-fft.js';
import { modulo } from '../../support/integers.js';
import type { Folding } from './kernels.js';
import { checkShape, type PolyphaseShape } from './shape.js';

/** Enough to make a native call cheap, and little enough to stay in the cache. */
const BATCH_VALUES = 4096;

/** Channels whose bins follow each other. */
export interface ChannelRun {
  readonly firstChannel: number;
  readonly firstBin: number;
  /** The phase that the origin gives each channel. */
  readonly weights: Float32Array;
}

/**
 * The tables and work space of one side of a bank: realisation C of Moret and Tonello, "Design of Orthogonal
 * Filtered Multitone Modulation Systems and Comparison among Efficient Realizations". The taps stay real. Half a
 * spacing of offset costs a sign on every other run of them, and one rotation of each row.
 */
export class Plan {
  readonly shape: Required<PolyphaseShape>;
  readonly batchFrames: number;
  /** Its rows are the time side of the DFT. */
  readonly folding: Folding;
  /** The frequency side, laid out like those rows. */
  readonly spectra: Float32Array;
  /** Two where the channels wrap round the end of the DFT. */
  readonly runs: readonly ChannelRun[];
  readonly fft: RowFft;

  constructor(shape: PolyphaseShape, direction: FftDirection) {
    this.shape = checkShape(shape);
    const { size, hop, prototype, channels, firstFrequency, phaseOrigin, freeRunning } = this.shape;
    const turnsPerStep = (direction === 'forward' ? -1 : 1) / size;
    const offsetByHalf = !Number.isInteger(firstFrequency);
    this.batchFrames = nextPowerOfTwo(Math.ceil(BATCH_VALUES / Math.max(size, hop)));
    this.fft = new RowFft(size, direction, this.batchFrames);
    const [rows, spectra] =
      direction === 'forward' ? [this.fft.input, this.fft.output] : [this.fft.output, this.fft.input];
    this.spectra = spectra;
    this.folding = {
      taps: doubledTaps(prototype, offsetByHalf ? size : Infinity),
      size,
      hop,
      rotations: offsetByHalf ? phasors(3 * size, (place) => (place / 2) * turnsPerStep) : null,
      shiftStep: freeRunning ? hop % (2 * size) : 0,
      rows,
      rowStride: this.fft.stride,
    };

    const firstBin = modulo(Math.floor(firstFrequency), size);
    const unwrapped = Math.min(channels, size - firstBin);
    const weights = phasors(channels, (k) => -(k + firstFrequency) * phaseOrigin * turnsPerStep);
    this.runs = [
      { firstChannel: 0, firstBin, weights: weights.subarray(0, 2 * unwrapped) },
      { firstChannel: unwrapped, firstBin: 0, weights: weights.subarray(2 * unwrapped) },
    ].filter((run) => run.weights.length > 0);
  }

  shiftOf(frame: number): number {
    const period = 2 * this.shape.size;
    return (modulo(frame, period) * this.folding.shiftStep) % period;
  }
}

function doubledTaps(prototype: ArrayLike<number>, signPeriod: number): Float32Array {
  const taps = allocateComplex(prototype.length);
  for (let i = 0; i < prototype.length; i++) {
    taps[2 * i] = taps[2 * i + 1] = Math.floor(i / signPeriod) % 2 === 0 ? prototype[i] : -prototype[i];
  }
  return taps;
}
