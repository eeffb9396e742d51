import { allocateComplex, complexCount, complexView } from '../dsp/complex.js';
import { centreSum } from '../dsp/kernels/spectrum.js';
import { periodicWindow, type WindowShape } from '../dsp/windows.js';
import { allocateAligned } from '../native/memory.js';
import { powerToDb } from '../support/decibels.js';
import { requireInRange, requireInteger } from '../support/errors.js';
import { createPeriodogram, type Periodogram } from './periodogram.js';

export const MIN_SPECTRUM_SIZE = 8;
export const MAX_SPECTRUM_SIZE = 1 << 20;
const MAX_SPECTRUM_OVERLAP = 0.95;
/** What an empty bin reads, so that levels are always finite. */
export const SILENCE_DBFS = -300;

/** Frames are summed in float32 for speed, and moved to float64 before rounding can reach 0.0001 dB. */
const FRAMES_PER_BATCH = 256;

export interface SpectrumSettings {
  /** The number of bins. */
  readonly size: number;
  readonly window: WindowShape;
  /** The fraction of a frame that the next one shares. None by default. */
  readonly overlap?: number;
}

/**
 * The mean power spectrum of a stream, by Welch's method. Bin k lies (k − ⌊size / 2⌋) / size of the sample
 * rate from the centre, and a full-scale tone on it reads 0 dBFS. NaN and infinity count as zero.
 */
export class SpectrumEstimator {
  readonly size: number;
  /** Samples from the start of one frame to the start of the next. */
  readonly hop: number;
  /**
   * The width of noise that a bin collects, in bins. The sum of the bins divided by this is the total power,
   * and one bin divided by this times the bin spacing is the density.
   */
  readonly noiseBandwidthBins: number;
  private readonly addPeriodogram: Periodogram;
  private readonly batchPower: Float32Array;
  private readonly earlierPower: Float64Array;
  /** The start of the next frame, where it came in earlier chunks. */
  private readonly pending: Float32Array;
  private pendingCount = 0;
  private frames = 0;

  constructor({ size, window, overlap = 0 }: SpectrumSettings) {
    requireInteger('the size of a spectrum', size, MIN_SPECTRUM_SIZE, MAX_SPECTRUM_SIZE);
    requireInRange('the overlap of a spectrum', overlap, 0, MAX_SPECTRUM_OVERLAP);
    const weights = periodicWindow(window, size);
    const gain = weights.reduce((sum, weight) => sum + weight);
    this.size = size;
    this.hop = Math.max(1, Math.round(size * (1 - overlap)));
    this.noiseBandwidthBins = size * weights.reduce((sum, weight) => sum + (weight / gain) ** 2, 0);
    this.addPeriodogram = createPeriodogram(weights.map((weight) => weight / gain));
    this.batchPower = allocateAligned(Float32Array, size);
    this.earlierPower = new Float64Array(size);
    this.pending = allocateComplex(size);
  }

  /** The number of frames in the mean. */
  get averages(): number {
    return this.frames;
  }

  push(samples: Float32Array): void {
    const { size, hop, pending } = this;
    const count = complexCount(samples);
    // Where the next frame starts in `samples`. It is negative while the frame starts among the pending ones.
    let start = -this.pendingCount;
    for (; start + size <= count; start += hop) {
      if (start >= 0) {
        this.addFrame(complexView(samples, start, size));
      } else {
        pending.set(complexView(samples, 0, start + size), -2 * start);
        this.addFrame(pending);
        pending.copyWithin(0, 2 * hop, -2 * start);
      }
    }
    const kept = Math.max(start, 0);
    pending.set(complexView(samples, kept, count - kept), 2 * (kept - start));
    this.pendingCount = count - start;
  }

  /** Writes the mean so far in dBFS, lowest frequency first. */
  read(out: Float32Array): void {
    this.readPower(out);
    for (let k = 0; k < this.size; k++) out[k] = Math.max(powerToDb(out[k]), SILENCE_DBFS);
  }

  /** Writes the mean so far as power, with full scale at 1, lowest frequency first. */
  readPower(out: Float32Array): void {
    centreSum(this.earlierPower, this.batchPower, 1 / Math.max(this.frames, 1), out);
  }

  /** Starts a new mean of the same stream: samples that await their frame are kept. */
  restartAverage(): void {
    this.batchPower.fill(0);
    if (this.frames >= FRAMES_PER_BATCH) this.earlierPower.fill(0);
    this.frames = 0;
  }

  /** Forgets everything, as after a gap or a retune. */
  reset(): void {
    this.restartAverage();
    this.pendingCount = 0;
  }

  private addFrame(samples: Float32Array): void {
    const { batchPower, earlierPower } = this;
    this.addPeriodogram(samples, batchPower);
    if (++this.frames % FRAMES_PER_BATCH !== 0) return;
    for (let bin = 0; bin < this.size; bin++) earlierPower[bin] += batchPower[bin];
    batchPower.fill(0);
  }
}
