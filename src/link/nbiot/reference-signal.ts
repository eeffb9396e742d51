// The demodulation reference signal of TS 36.211 10.1.4.
import { goldSequence } from '../../coding/gold.js';
import { phasors64 } from '../../dsp/complex.js';
import { InputError, requireInteger } from '../../support/errors.js';
import { bitParity } from '../../support/integers.js';
import type { References } from '../../waveforms/nbiot/bit-modulator.js';
import type { ToneGrid } from '../../waveforms/nbiot/tone-grid.js';
import { BASE_SEQUENCES, CYCLIC_SHIFTS } from './base-sequences.js';
import { SlotClock, type Grant } from './grant.js';

export interface ReferenceSignal {
  readonly references: References;
  /** For each symbol of the transmission, as `BitModulator` takes them. */
  readonly pilots: Int8Array;
}

/** The single-tone sequences are the rows of a Hadamard matrix of this size, as long as a format 1 unit. */
const SINGLE_TONE_SEQUENCES = 16;
const SINGLE_TONE_SEED = 35;
const COVER_LENGTH = 3;

/** Table 10.1.4.2-1: the symbols of a slot that carry it. */
export function pilotSymbols({ settings }: ToneGrid, format: number): number[] {
  const narrow = settings.subcarrierSpacingHz === 3750;
  if (format === 1) return narrow ? [4] : [3];
  return narrow ? [0, 1, 2] : [2, 3, 4];
}

export function referenceSignal(grid: ToneGrid, grant: Grant, slots: number): ReferenceSignal {
  const { tones } = grid;
  const { cellId, format, cyclicShift = 0, earlierRepetitions = 0 } = grant;
  requireInteger(`cyclicShift, with ${tones} subcarriers,`, cyclicShift, 0, CYCLIC_SHIFTS[tones].length - 1);
  const clock = new SlotClock(grid, grant);
  const groupOf = groupChooser(grid, grant, clock);
  const earlier = (earlierRepetitions * slots) / grant.repetitions;
  const signs = goldSequence(SINGLE_TONE_SEED, earlier + slots);
  const covers = goldBytes(cellId, clock.slotsPerFrame);
  const places = pilotSymbols(grid, format);

  const used: number[] = [];
  const pilots = new Int8Array(slots * grid.prefixes.length);
  for (let slot = 0; slot < slots; slot++) {
    const group = groupOf(slot);
    const negative = tones === 1 && signs[earlier + slot] !== bitParity(group & (earlier + slot));
    places.forEach((place, m) => {
      // A single tone's reference is known by the thirds of a turn in its cover, and others by their group.
      const key = tones === 1 ? (covers[clock.numberOf(slot)] * m) % COVER_LENGTH : group;
      if (!used.includes(key)) used.push(key);
      pilots[slot * grid.prefixes.length + place] = (negative ? -1 : 1) * (used.indexOf(key) + 1);
    });
  }
  const turnsOf = (key: number): number[] =>
    tones === 1
      ? [1 / 8 + key / COVER_LENGTH]
      : BASE_SEQUENCES[tones][key].map((eighths, i) => eighths / 8 + i * CYCLIC_SHIFTS[tones][cyclicShift]);
  return { pilots, references: used.map(turnsOf).map((turns) => phasors64(turns.length, (n) => turns[n])) };
}

/** The sequence group of each slot (10.1.4.1.3). */
function groupChooser({ tones }: ToneGrid, grant: Grant, clock: SlotClock): (slot: number) => number {
  const { cellId, groupAssignment = 0, baseSequence } = grant;
  const groups = tones === 1 ? SINGLE_TONE_SEQUENCES : BASE_SEQUENCES[tones].length;
  if (baseSequence !== undefined) {
    if (tones === 1) throw new InputError('baseSequence needs several subcarriers');
    requireInteger(`baseSequence, with ${tones} subcarriers,`, baseSequence, 0, groups - 1);
  }
  if (!grant.groupHopping || grant.format === 2) return () => baseSequence ?? cellId % groups;
  const hops = goldBytes(Math.floor(cellId / groups), clock.slotsPerFrame);
  const slotsPerHop = tones === 1 ? SINGLE_TONE_SEQUENCES : 1;
  return (slot) => (hops[clock.numberOf(slot - (slot % slotsPerHop))] + cellId + groupAssignment) % groups;
}

/** The Gold sequence in bytes, first bit lowest. */
function goldBytes(seed: number, count: number): number[] {
  const bits = goldSequence(seed, 8 * count);
  return Array.from({ length: count }, (_, n) =>
    bits.subarray(8 * n, 8 * n + 8).reduce((sum, bit, i) => sum + (bit << i), 0),
  );
}
