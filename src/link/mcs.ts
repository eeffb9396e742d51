import { MODULATIONS, type Modulation } from '../dsp/qam.js';
import { InputError } from '../support/errors.js';
import { quote } from '../support/names.js';

/** A modulation and coding scheme. */
export interface Mcs {
  /** Such as `16qam-1/2`. */
  readonly name: string;
  /** Its number in the frame header. */
  readonly id: number;
  readonly modulation: Modulation;
  readonly codeRate: number;
}

// The numbers are on the air: they may be added to, but never changed.
const MODULATION_IDS: Record<Modulation, number> = { bpsk: 0, qpsk: 1, '16qam': 2, '64qam': 3, '256qam': 4 };
const CODE_RATES = [
  { id: 0, name: '1/3', value: 1 / 3 },
  { id: 1, name: '1/2', value: 1 / 2 },
  { id: 2, name: '2/3', value: 2 / 3 },
  { id: 3, name: '3/4', value: 3 / 4 },
  { id: 4, name: '5/6', value: 5 / 6 },
];

export const ALL_MCS: readonly Mcs[] = MODULATIONS.flatMap((modulation) =>
  CODE_RATES.map((rate) => ({
    name: `${modulation}-${rate.name}`,
    id: 16 * MODULATION_IDS[modulation] + rate.id,
    modulation,
    codeRate: rate.value,
  })),
);

export const DEFAULT_MCS_NAME = 'qpsk-1/2';

export function parseMcs(name: string): Mcs {
  const mcs = ALL_MCS.find((candidate) => candidate.name === name.trim().toLowerCase());
  if (mcs) return mcs;
  throw new InputError(
    `${quote(name)} is not an MCS: join one of ${MODULATIONS.join(', ')} ` +
      `and one of ${CODE_RATES.map((rate) => rate.name).join(', ')}, as in 16qam-1/2`,
  );
}
