import { LARGEST_SANE_VALUE } from '../dsp/kernels/arithmetic.js';
import { dbToPower, powerToDb } from '../support/decibels.js';

/** The probability at which one figure for the PAPR is quoted. Unlike the peak, it settles as samples come. */
const PAPR_PROBABILITY = 1e-4;

/** A power's class is the top of its float32 form: the exponent and 6 bits, so steps of 0.07 dB or less. */
const CLASS_SHIFT = 17;
const CLASSES = 1 << (31 - CLASS_SHIFT);
const LARGEST_POWER = LARGEST_SANE_VALUE ** 2;
const asFloat = new Float32Array(1);
const asBits = new Uint32Array(asFloat.buffer);

/**
 * The distribution (CCDF) of each sample's power over the mean, in fixed memory. Samples of exactly zero are
 * the silence between bursts and are left out, as are NaN, infinity and absurd values.
 */
export class PaprMeter {
  private readonly counts = new Float64Array(CLASSES);
  private count = 0;
  private energy = 0;
  private peakPower = 0;

  push(samples: Float32Array): void {
    const { counts } = this;
    let { count, energy, peakPower } = this;
    for (let i = 0; i + 1 < samples.length; i += 2) {
      const power = Math.fround(samples[i] * samples[i] + samples[i + 1] * samples[i + 1]);
      if (!(power > 0 && power <= LARGEST_POWER)) continue;
      counts[classOf(power)]++;
      count++;
      energy += power;
      if (power > peakPower) peakPower = power;
    }
    this.count = count;
    this.energy = energy;
    this.peakPower = peakPower;
  }

  /** Of the samples that were not left out. */
  get sampleCount(): number {
    return this.count;
  }

  get meanPower(): number {
    return this.energy / this.count;
  }

  get peakDb(): number {
    return this.overMeanDb(this.peakPower);
  }

  /** The share of samples whose power is more than `levelDb` over the mean. */
  probabilityAbove(levelDb: number): number {
    const power = this.meanPower * dbToPower(levelDb);
    if (!(power < this.peakPower)) return this.count > 0 ? 0 : NaN;
    const index = classOf(power);
    const [bottom, top] = this.limitsOf(index);
    let above = (this.counts[index] * (top - power)) / (top - bottom || 1);
    for (let higher = classOf(this.peakPower); higher > index; higher--) above += this.counts[higher];
    return above / this.count;
  }

  /** The level over the mean that a share of the samples exceeds. NaN if that is less than one sample. */
  levelDb(probability: number = PAPR_PROBABILITY): number {
    let remaining = probability * this.count;
    if (remaining < 1) return NaN;
    let index = classOf(this.peakPower);
    while (index > 0 && this.counts[index] < remaining) remaining -= this.counts[index--];
    const [bottom, top] = this.limitsOf(index);
    return this.overMeanDb(top - ((top - bottom) * remaining) / this.counts[index]);
  }

  reset(): void {
    this.counts.fill(0);
    this.count = this.energy = this.peakPower = 0;
  }

  private overMeanDb(power: number): number {
    return powerToDb(power / this.meanPower);
  }

  private limitsOf(index: number): [number, number] {
    return [bottomOf(index), Math.min(bottomOf(index + 1), this.peakPower)];
  }
}

function classOf(power: number): number {
  asFloat[0] = power;
  return asBits[0] >>> CLASS_SHIFT;
}

function bottomOf(index: number): number {
  asBits[0] = index << CLASS_SHIFT;
  return asFloat[0];
}
