// Bits to the steps of `sumTableRuns`. All that lasts between symbols is which entries the last one used.
import { tableTerm } from '../../../dsp/kernels/table-sums.js';
import { defineKernel } from '../../../native/kernel.js';

/** The places in the state. The terms point at the part of the last symbol that is still to be played. */
export const STATE = { plan: 0, tail: 1, count: 2, isData: 3, terms: 4, addresses: 16, length: 28 } as const;
/** The words of a plan, in the order of `LutLayout.flatPlans`. */
const PLAN_WORDS = 8;

/** Returns the number of words written to `steps`, or −1 if the bits ran out. Its only caller is `LutSequencer`. */
export const stepsKernel = defineKernel(
  `int wl_lut_steps(const int32_t *sizes, const int32_t *plans, const int32_t *address_book, int32_t *state,
                    const uint8_t *bits, int bit_count, const int8_t *pilots, int symbols, int rest, int32_t *steps)`,
  (
    sizes: Int32Array,
    plans: Int32Array,
    addressBook: Int32Array,
    state: Int32Array,
    bits: Uint8Array,
    bitCount: number,
    pilots: Int8Array,
    symbols: number,
    restSamples: number,
    steps: Int32Array,
  ): number => {
    const [groups, groupBits, points, entries, tailSamples, planCount] = sizes;
    const addresses = state.subarray(STATE.addresses);
    let earlier = state.subarray(STATE.terms, STATE.terms + state[STATE.count]);
    let [length, taken] = [0, 0];

    /** Adds a step, and moves its terms on. */
    const play = (samples: number, ...lists: Int32Array[]): void => {
      if (samples <= 0) return;
      steps[length++] = samples;
      steps[length++] = lists.reduce((count, list) => count + list.length, 0);
      for (const list of lists) {
        list.forEach((term, i) => (list[i] = (steps[length++] = term) + tableTerm(samples, 0)));
      }
    };
    const rest = (samples: number): void => {
      const tail = Math.min(samples, state[STATE.tail]);
      play(tail, earlier);
      play(samples - tail);
      state[STATE.tail] -= tail;
    };

    for (const pilot of pilots.subarray(0, symbols)) {
      const plan = plans.subarray(PLAN_WORDS * state[STATE.plan]);
      const [start, entrySamples, referenceStart, turns, lead, guard, transitionStart, transitionSamples] =
        plan;
      state[STATE.plan] = (state[STATE.plan] + 1) % planCount;
      rest(lead);
      const overlap = state[STATE.tail];
      const isStored =
        pilot === 0 && state[STATE.isData] === 1 && overlap > 0 && overlap === transitionSamples;
      const later = new Int32Array(pilot === 0 ? groups : 1);
      const transitions = new Int32Array(groups);
      if (pilot !== 0) {
        later[0] = tableTerm(
          referenceStart + (Math.abs(pilot) - 1) * entrySamples,
          turns + (pilot < 0 ? 2 : 0),
        );
      } else if (taken + groups * groupBits > bitCount) return -1;
      for (let group = 0; pilot === 0 && group < groups; group++) {
        let pattern = 0;
        for (let bit = 0; bit < groupBits; bit++) pattern = (pattern << 1) | (bits[taken++] & 1);
        const address = addressBook[pattern] >> 2;
        const first = start + (group * entries + address) * entrySamples + (isStored ? overlap : 0);
        later[group] = tableTerm(first, turns + addressBook[pattern]);
        if (isStored) {
          const pair = (group * entries + addresses[group]) * entries + address;
          const entry = pair * points + ((((later[group] - earlier[group]) & 3) * points) >> 2);
          transitions[group] = tableTerm(transitionStart + entry * overlap, earlier[group]);
        }
        addresses[group] = address;
      }
      play(overlap, ...(isStored ? [transitions] : [earlier, later]));
      play(entrySamples - tailSamples - overlap, later);
      state.set([tailSamples, later.length, Number(pilot === 0), ...later], STATE.tail);
      earlier = state.subarray(STATE.terms, STATE.terms + later.length);
      rest(guard);
    }
    rest(restSamples);
    return length;
  },
);
