import { dbToAmplitude } from '../../support/decibels.js';
import { InputError } from '../../support/errors.js';
import { formatFrequency } from '../../support/frequency.js';
import { TRANSMIT_LEVEL_DBFS } from '../waveform.js';
import { OfdmSettings } from './settings.js';

const BASE_SPACING_HZ = 15_000;
const STANDARD_SPACINGS_HZ = [15_000, 30_000, 60_000, 120_000];

/** Where OFDM symbols lie in time, and their subcarriers in frequency. */
export class Numerology {
  readonly fftSize: number;
  readonly subcarriers: number;
  readonly subcarrierSpacingHz: number;
  readonly sampleRateHz: number;
  /** How many subcarriers lie below DC. The rest run up from `firstUpperSubcarrier`. */
  readonly lowerSubcarriers: number;
  readonly firstUpperSubcarrier: number;
  readonly gain: number;
  /** The prefix lengths, which repeat. */
  readonly prefixes: readonly number[];
  /** A receiver's windows start this long before the end of the prefix: half of the shortest. */
  readonly earlySamples: number;
  private readonly startsInPattern: number[] = [0];

  constructor(settings: OfdmSettings) {
    const { fftSize, subcarriers } = settings;
    this.fftSize = fftSize;
    this.subcarriers = subcarriers;
    this.subcarrierSpacingHz = settings.subcarrierSpacingHz;
    this.sampleRateHz = fftSize * settings.subcarrierSpacingHz;
    this.lowerSubcarriers = Math.floor(subcarriers / 2);
    this.firstUpperSubcarrier = settings.skipDc ? 1 : 0;
    this.gain = dbToAmplitude(TRANSMIT_LEVEL_DBFS) / Math.sqrt(subcarriers);
    this.prefixes = prefixPattern(settings);
    this.earlySamples = Math.floor(Math.min(...this.prefixes) / 2);
    if (subcarriers + this.firstUpperSubcarrier > fftSize) {
      throw new InputError(`${subcarriers} subcarriers do not fit in an fftSize of ${fftSize}`);
    }
    for (const [symbol, prefix] of this.prefixes.entries()) {
      if (prefix > fftSize) throw new InputError(`a cyclicPrefix of ${prefix} is longer than the fftSize`);
      this.startsInPattern.push(this.startsInPattern[symbol] + prefix + fftSize);
    }
  }

  prefixSamples(symbol: number): number {
    return this.prefixes[symbol % this.prefixes.length];
  }

  /** The first sample of a symbol's prefix. */
  symbolStart(symbol: number): number {
    const period = this.prefixes.length;
    return Math.floor(symbol / period) * this.startsInPattern[period] + this.startsInPattern[symbol % period];
  }

  windowStart(symbol: number): number {
    return this.symbolStart(symbol) + this.prefixSamples(symbol) - this.earlySamples;
  }

  /** The signed number of the subcarrier at `position`, counted from the lowest. */
  subcarrierNumber(position: number): number {
    const fromCentre = position - this.lowerSubcarriers;
    return fromCentre < 0 ? fromCentre : fromCentre + this.firstUpperSubcarrier;
  }
}

/** TS 38.211 5.3.1, which at 15 kHz is also TS 36.211 6.12. */
function prefixPattern({ cyclicPrefix, fftSize, subcarrierSpacingHz }: OfdmSettings): number[] {
  if (typeof cyclicPrefix !== 'string') return [cyclicPrefix].flat();
  const sizeMultiple = cyclicPrefix === 'normal' ? 128 : 4;
  if (fftSize % sizeMultiple !== 0) {
    throw new InputError(
      `the ${cyclicPrefix} prefix needs an fftSize that is a multiple of ${sizeMultiple}, not ${fftSize}; ` +
        'give cyclicPrefix in samples instead',
    );
  }
  if (cyclicPrefix === 'extended') return [fftSize / 4];
  if (!STANDARD_SPACINGS_HZ.includes(subcarrierSpacingHz)) {
    throw new InputError(
      `the normal prefix is defined at 15, 30, 60 and 120 kHz, not ${formatFrequency(subcarrierSpacingHz)}; ` +
        'give cyclicPrefix in samples instead',
    );
  }
  // The first symbol of every half millisecond is longer, by the same time at every spacing.
  const spacingRatio = subcarrierSpacingHz / BASE_SPACING_HZ;
  const pattern = new Array<number>(7 * spacingRatio).fill((144 * fftSize) / 2048);
  pattern[0] += (16 * spacingRatio * fftSize) / 2048;
  return pattern;
}
