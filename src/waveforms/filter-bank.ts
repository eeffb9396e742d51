// What FBMC/OQAM and FMT share: subcarriers that all carry one real pulse, and no prefix between the pulses.
import { Type, type Static } from '../support/bundled/typebox.js';
import { dbToAmplitude } from '../support/decibels.js';
import { InputError } from '../support/errors.js';
import { Settings } from '../support/schema.js';
import { SubcarrierSpacing } from './settings.js';
import { TRANSMIT_LEVEL_DBFS, type Waveform } from './waveform.js';

export const MAX_BANK_SIZE = 8192;
export const MAX_PULSE_TAPS = 1 << 17;
/** Echoes spread over this share of the transform leave one tap per subcarrier about 20 dB of SIR. */
const GUARD_SHARE = 1 / 16;

export const BankSettings = Settings({
  subcarrierSpacingHz: SubcarrierSpacing,
  fftSize: Type.Integer({ minimum: 4, maximum: MAX_BANK_SIZE }),
  subcarriers: Type.Integer({
    minimum: 2,
    maximum: MAX_BANK_SIZE,
    description: 'Active subcarriers, numbered −N/2 to N/2−1.',
  }),
});
export type BankSettings = Static<typeof BankSettings>;

export const PulseTaps = Type.Array(Type.Number({ minimum: -1e6, maximum: 1e6 }), {
  minItems: 2,
  maxItems: MAX_PULSE_TAPS,
  description: 'The pulse, at any scale.',
});

type Band = Pick<
  Waveform,
  | 'sampleRateHz'
  | 'occupiedBandwidthHz'
  | 'gain'
  | 'guardSamples'
  | 'binFrequencies'
  | 'symbolsPerBlock'
  | 'symbolBins'
>;

export function lowestSubcarrier({ subcarriers }: BankSettings): number {
  return -Math.floor(subcarriers / 2);
}

/** A block holds `rows` symbols for each subcarrier, a whole row at a time. */
export function bandOf(settings: BankSettings, rows: number = 1): Band {
  const { fftSize, subcarriers, subcarrierSpacingHz } = settings;
  if (subcarriers > fftSize) {
    throw new InputError(`${subcarriers} subcarriers do not fit in an fftSize of ${fftSize}`);
  }
  const lowest = lowestSubcarrier(settings);
  return {
    sampleRateHz: fftSize * subcarrierSpacingHz,
    occupiedBandwidthHz: subcarriers * subcarrierSpacingHz,
    gain: dbToAmplitude(TRANSMIT_LEVEL_DBFS) / Math.sqrt(subcarriers),
    guardSamples: Math.ceil(GUARD_SHARE * fftSize),
    binFrequencies: Float32Array.from({ length: subcarriers }, (_, bin) => (lowest + bin) / fftSize),
    symbolsPerBlock: rows * subcarriers,
    symbolBins: Uint32Array.from({ length: rows * subcarriers }, (_, position) => position % subcarriers),
  };
}

/** The pulse, scaled so that the root of its energy is `norm`. */
export function scaledPulse(pulse: ArrayLike<number>, norm: number): Float64Array {
  const taps = Float64Array.from(pulse);
  const factor = norm / Math.sqrt(taps.reduce((energy, tap) => energy + tap ** 2, 0));
  if (!Number.isFinite(factor)) throw new InputError('the taps of the pulse are all zero');
  return taps.map((tap) => factor * tap);
}
