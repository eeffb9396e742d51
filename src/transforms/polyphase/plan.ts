import { allocateComplex, phasors } from '../../dsp/complex.js';
import type { FftDirection } from '../../dsp/fft/index.js';
import { modulo } from '../../support/integers.js';
import type { Folding } from './kernels.js';
import { checkShape, type PolyphaseShape } from './shape.js';

/**
 * The tables of one side of a bank. The taps stay real. Half a spacing of offset costs a sign on every other run of
 * them, and one rotation of each row.
 */
export class Plan {
  readonly shape: Required<PolyphaseShape>;
  readonly folding: Omit<Folding, 'rows' | 'rowStride'>;
  /** Of channel 0. The others follow, and wrap round the end of the DFT. */
  readonly firstBin: number;
  /** The phase that the origin gives each channel. */
  readonly weights: Float32Array;

  constructor(shape: PolyphaseShape, direction: FftDirection) {
    this.shape = checkShape(shape);
    const { size, hop, prototype, channels, firstFrequency, phaseOrigin, freeRunning } = this.shape;
    const turnsPerStep = (direction === 'forward' ? -1 : 1) / size;
    const offsetByHalf = !Number.isInteger(firstFrequency);
    this.folding = {
      taps: doubledTaps(prototype, offsetByHalf ? size : Infinity),
      size,
      hop,
      rotations: offsetByHalf ? phasors(3 * size, (place) => (place / 2) * turnsPerStep) : null,
      shiftStep: freeRunning ? hop % (2 * size) : 0,
    };
    this.firstBin = modulo(Math.floor(firstFrequency), size);
    this.weights = allocateComplex(channels);
    this.weights.set(phasors(channels, (k) => -(k + firstFrequency) * phaseOrigin * turnsPerStep));
  }

  /** The samples that some frames in a row cover. */
  spanOf(frames: number): number {
    return (frames - 1) * this.shape.hop + this.shape.prototype.length;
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
