import type { Complex } from '../../dsp/complex.js';
import { LAG_SUM, lagSums } from '../../dsp/kernels/correlation.js';
import type { SampleHistory } from '../../dsp/sample-history.js';
import type { Waveform } from '../../waveforms/waveform.js';
import { repeatDegreesOfFreedom } from './known-preamble.js';

/** A stretch of the stream that comes again after the preamble's lag. */
export interface Repeat {
  /** Where the frame would start, to within a fraction of the lag. */
  readonly frameStart: number;
  /** From 0 to 1. For a preamble it is S / (S + N). */
  readonly similarity: number;
  /** The phase gained over the lag. */
  readonly lagTurns: number;
  readonly dc: Complex;
  /** Without the DC. */
  readonly power: number;
}

const SEGMENTS_PER_WINDOW = 4;
/** A peak must top this many windows on either side. */
const PEAK_REACH = 2;
const SEGMENTS_PER_BATCH = 64;
/** Chance passes the threshold once in e to this power windows; the matcher then turns it away. */
const THRESHOLD_EXPONENT = 8;
/** Below this share of the energy, what is left beside the DC is float32 rounding. */
const ROUNDING_SHARE = 1e-5;
/** A tone resembles itself at any lag, and a preamble only at its own. */
const CONTROL_LAG_RATIO = 0.62;
const CONTROL_MARGIN = 1.5;

/**
 * The cheap first stage of acquisition, which sees every sample: it compares the stream with itself one
 * lag later (after Schmidl and Cox). Every window is summed afresh on a fixed grid, so neither the
 * chunking nor a wild sample leaves a trace.
 */
export class RepeatDetector {
  /** How far past a repeat's `frameStart` the stream must have come for `next` to report it. */
  readonly reachSamples: number;
  private readonly lag: number;
  private readonly segmentSamples: number;
  private readonly windowSamples: number;
  private readonly windowInFrame: number;
  private readonly threshold: number;
  private readonly batch = new Float64Array((SEGMENTS_PER_WINDOW - 1 + SEGMENTS_PER_BATCH) * LAG_SUM.length);
  private readonly sums = new Float64Array(LAG_SUM.length);
  private readonly recentSimilarities = new Float64Array(2 * PEAK_REACH + 1);
  private batchWindows = 0;
  private nextInBatch = 0;
  private nextWindowStart: number;

  constructor(
    waveform: Waveform,
    private readonly history: SampleHistory,
  ) {
    const { startSample, samples, lagSamples } = waveform.preamble.repeat;
    const longestSegment = Math.floor(samples / SEGMENTS_PER_WINDOW);
    this.lag = lagSamples;
    this.segmentSamples = longestSegment - (longestSegment % 8);
    this.windowSamples = SEGMENTS_PER_WINDOW * this.segmentSamples;
    this.windowInFrame = startSample + ((samples - this.windowSamples) >> 1);
    this.reachSamples = this.windowInFrame + this.windowSamples + this.lag + PEAK_REACH * this.segmentSamples;
    this.threshold = Math.sqrt(THRESHOLD_EXPONENT / repeatDegreesOfFreedom(waveform));
    // The stream is silent before its start, so the sums that the first window inherits are rightly zero.
    this.nextWindowStart = -this.windowSamples - this.lag;
  }

  /** The next repeat, or undefined once the history is used up. */
  next(): Repeat | undefined {
    const recent = this.recentSimilarities;
    while (this.nextInBatch < this.batchWindows || this.sumNextBatch()) {
      for (let i = 1; i < recent.length; i++) recent[i - 1] = recent[i];
      recent[recent.length - 1] = this.similarityInBatch(this.nextInBatch++);
      const middleStart = this.nextWindowStart - PEAK_REACH * this.segmentSamples;
      this.nextWindowStart += this.segmentSamples;
      if (recent[PEAK_REACH] < this.threshold || !peaksInMiddle(recent)) continue;
      const control = this.measure(middleStart, Math.round(CONTROL_LAG_RATIO * this.lag));
      if (recent[PEAK_REACH] > CONTROL_MARGIN * control.similarity)
        return this.measure(middleStart, this.lag);
    }
    return undefined;
  }

  private sumNextBatch(): boolean {
    const { batch, history, lag, segmentSamples } = this;
    const start = this.nextWindowStart + this.windowSamples - segmentSamples;
    const segments = Math.min(SEGMENTS_PER_BATCH, Math.floor((history.end - lag - start) / segmentSamples));
    if (segments < 1) return false;
    const inherited = (SEGMENTS_PER_WINDOW - 1) * LAG_SUM.length;
    batch.copyWithin(0, this.batchWindows * LAG_SUM.length, this.batchWindows * LAG_SUM.length + inherited);
    const fresh = batch.subarray(inherited, inherited + segments * LAG_SUM.length);
    lagSums(history.view(start, segments * segmentSamples + lag), lag, segmentSamples, fresh);
    this.batchWindows = segments;
    this.nextInBatch = 0;
    return true;
  }

  private similarityInBatch(window: number): number {
    const { batch, sums } = this;
    const stride = LAG_SUM.length;
    // This runs for every window of the stream, so its four segments are written out.
    for (let sum = 0, at = window * stride; sum < stride; sum++, at++) {
      sums[sum] = batch[at] + batch[at + stride] + batch[at + 2 * stride] + batch[at + 3 * stride];
    }
    return this.centreAndCompare();
  }

  private measure(windowStart: number, lag: number): Repeat {
    const { sums, windowSamples } = this;
    lagSums(this.history.view(windowStart, windowSamples + lag), lag, windowSamples, sums);
    const similarity = this.centreAndCompare();
    return {
      frameStart: windowStart - this.windowInFrame,
      similarity,
      lagTurns: Math.atan2(sums[LAG_SUM.product + 1], sums[LAG_SUM.product]) / (2 * Math.PI),
      dc: {
        real: (sums[LAG_SUM.early] + sums[LAG_SUM.late]) / (2 * windowSamples),
        imaginary: (sums[LAG_SUM.early + 1] + sums[LAG_SUM.late + 1]) / (2 * windowSamples),
      },
      power: sums[LAG_SUM.energyOfBoth] / (2 * windowSamples),
    };
  }

  /** Takes the means, and so any DC, out of a window's product and energy. Returns the similarity. */
  private centreAndCompare(): number {
    const { sums, windowSamples: count } = this;
    const earlyReal = sums[LAG_SUM.early];
    const earlyImaginary = sums[LAG_SUM.early + 1];
    const lateReal = sums[LAG_SUM.late];
    const lateImaginary = sums[LAG_SUM.late + 1];
    const rawEnergy = sums[LAG_SUM.energyOfBoth];
    const energy =
      rawEnergy -
      (earlyReal * earlyReal +
        earlyImaginary * earlyImaginary +
        lateReal * lateReal +
        lateImaginary * lateImaginary) /
        count;
    const real = (sums[LAG_SUM.product] -= (earlyReal * lateReal + earlyImaginary * lateImaginary) / count);
    const imaginary = (sums[LAG_SUM.product + 1] -=
      (earlyReal * lateImaginary - earlyImaginary * lateReal) / count);
    sums[LAG_SUM.energyOfBoth] = energy;
    return energy > ROUNDING_SHARE * rawEnergy
      ? (2 * Math.sqrt(real * real + imaginary * imaginary)) / energy
      : 0;
  }
}

function peaksInMiddle(similarities: Float64Array): boolean {
  return similarities.every((value) => !(value > similarities[PEAK_REACH]));
}
