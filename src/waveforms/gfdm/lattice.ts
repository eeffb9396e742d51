import { dbToAmplitude } from '../../support/decibels.js';
import { InputError, requireInteger } from '../../support/errors.js';
import { TRANSMIT_LEVEL_DBFS } from '../waveform.js';

export const MAX_SUBCARRIERS = 4096;
export const MAX_SUBSYMBOLS = 255;
export const MAX_BLOCK_SAMPLES = 1 << 16;

/** Signed subcarrier numbers, both ends included. */
export interface SubcarrierRange {
  readonly first: number;
  readonly last: number;
}

export interface LatticeSettings {
  readonly fftSize: number;
  readonly subsymbols: number;
  readonly subcarriers?: number | readonly SubcarrierRange[];
  readonly guardSubsymbols?: number;
  readonly cyclicPrefix?: number;
  readonly rampSamples?: number;
}

/** Where the symbols of a GFDM block lie. As in the papers, there are K subcarriers and M subsymbols. */
export class Lattice {
  readonly K: number;
  readonly M: number;
  /** K·M: the samples of a block without its prefix and ramps, and the bins of its DFT. */
  readonly size: number;
  /** The signed numbers of the active subcarriers, ascending. */
  readonly subcarrierNumbers: Int32Array;
  /** The same modulo K. */
  readonly subcarriers: Int32Array;
  readonly firstSubsymbol: number;
  readonly usedSubsymbols: number;
  readonly symbolsPerBlock: number;
  readonly prefixSamples: number;
  readonly rampSamples: number;
  /** From the start of one block to that of the next. */
  readonly periodSamples: number;
  /** A receiver's windows start this long before the end of the prefix. */
  readonly earlySamples: number;
  /** Takes the definition's samples, whose pulse has unit energy, to the transmit level. */
  readonly amplitude: number;

  constructor(settings: LatticeSettings) {
    const { fftSize: K, subsymbols: M, guardSubsymbols = 0, cyclicPrefix = 0, rampSamples = 0 } = settings;
    requireInteger('fftSize', K, 1, MAX_SUBCARRIERS);
    requireInteger('subsymbols', M, 1, MAX_SUBSYMBOLS);
    requireInteger('fftSize times subsymbols', K * M, 1, MAX_BLOCK_SAMPLES);
    requireInteger('guardSubsymbols', guardSubsymbols, 0, M - 1);
    requireInteger('cyclicPrefix plus rampSamples', cyclicPrefix + rampSamples, 0, K * M);
    this.K = K;
    this.M = M;
    this.size = K * M;
    this.subcarrierNumbers = activeNumbers(K, settings.subcarriers ?? K);
    this.subcarriers = this.subcarrierNumbers.map((number) => this.wrap(number));
    // Subsymbol 0 straddles the block's edge, so the guards lie on both sides of it.
    this.firstSubsymbol = Math.ceil(guardSubsymbols / 2);
    this.usedSubsymbols = M - guardSubsymbols;
    this.symbolsPerBlock = this.subcarriers.length * this.usedSubsymbols;
    this.prefixSamples = cyclicPrefix;
    this.rampSamples = rampSamples;
    this.periodSamples = rampSamples + cyclicPrefix + this.size;
    this.earlySamples = cyclicPrefix >> 1;
    this.amplitude = dbToAmplitude(TRANSMIT_LEVEL_DBFS) * Math.sqrt(this.size / this.symbolsPerBlock);
  }

  /** Modulo K, for numbers from −K to 2K − 1. */
  wrap(k: number): number {
    return k < 0 ? k + this.K : k >= this.K ? k - this.K : k;
  }

  /** The height of a block's rising ramp at a sample. The falling ramp is 1 less this. */
  rise(sample: number): number {
    return (1 - Math.cos((Math.PI * (sample + 0.5)) / this.rampSamples)) / 2;
  }
}

function activeNumbers(K: number, subcarriers: number | readonly SubcarrierRange[]): Int32Array {
  const centred = (count: number): SubcarrierRange => ({ first: -(count >> 1) || 0, last: (count - 1) >> 1 });
  if (typeof subcarriers === 'number') requireInteger('subcarriers', subcarriers, 1, K);
  const all = centred(K);
  const numbers = new Set<number>();
  for (const { first, last } of typeof subcarriers === 'number' ? [centred(subcarriers)] : subcarriers) {
    requireInteger('the first of a range of subcarriers', first, all.first, all.last);
    requireInteger(`the last of the subcarriers from ${first}`, last, first, all.last);
    for (let number = first; number <= last; number++) {
      if (numbers.has(number)) throw new InputError(`subcarrier ${number} lies in two ranges`);
      numbers.add(number);
    }
  }
  if (numbers.size === 0) throw new InputError('no subcarrier is active');
  return Int32Array.from(numbers).sort();
}
