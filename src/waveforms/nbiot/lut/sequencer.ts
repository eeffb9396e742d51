import { requireLength } from '../../../native/kernel.js';
import { STATE, stepsKernel } from './kernels.js';
import type { LutLayout } from './layout.js';

/** The most symbols that are turned into steps at once. */
export const BATCH_SYMBOLS = 112;
/** A lead and a guard may each end in silence, and an overlap has the terms of two symbols. */
const STEPS_PER_SYMBOL = 7;
const NO_BITS = new Uint8Array(0);
const NO_PILOTS = new Int8Array(0);

/** Turns what a `BitModulator` is given into the steps of `sumTableRuns`, which are valid until the next call. */
export class LutSequencer {
  private readonly sizes: Int32Array;
  private readonly plans: Int32Array;
  private readonly addressBook: Int32Array;
  private readonly state = new Int32Array(STATE.length);
  private readonly steps: Int32Array;

  constructor(layout: LutLayout) {
    const { groups, groupBits, points, entriesPerGroup, shaper, plans } = layout;
    this.sizes = Int32Array.of(groups, groupBits, points, entriesPerGroup, shaper.tailSamples, plans.length);
    this.plans = Int32Array.from(layout.flatPlans().flat());
    this.addressBook = layout.addressBook();
    this.steps = new Int32Array((BATCH_SYMBOLS + 1) * STEPS_PER_SYMBOL * (2 + groups));
  }

  symbols(bits: Uint8Array, pilots: Int8Array): Int32Array {
    if (pilots.length > BATCH_SYMBOLS) throw new RangeError(`a batch has at most ${BATCH_SYMBOLS} symbols`);
    requireLength('bits', bits, bits.length);
    return this.run(bits, pilots, 0);
  }

  rest(samples: number): Int32Array {
    return this.run(NO_BITS, NO_PILOTS, Math.max(0, samples));
  }

  restart(): void {
    this.state.fill(0);
  }

  private run(bits: Uint8Array, pilots: Int8Array, rest: number): Int32Array {
    const { sizes, plans, addressBook, state, steps } = this;
    const words = stepsKernel.run(
      sizes,
      plans,
      addressBook,
      state,
      bits,
      bits.length,
      pilots,
      pilots.length,
      rest,
      steps,
    );
    if (words < 0) throw new RangeError('there are too few bits for the symbols');
    return steps.subarray(0, words);
  }
}

/** The real additions for each BPSK or QPSK symbol of data, counted over two slots that stand alone. */
export function additionsPerSymbol(layout: LutLayout): number {
  const { grid, tailSamples } = layout.shaper;
  const symbols = 2 * grid.prefixes.length;
  const sequencer = new LutSequencer(layout);
  const body = [...sequencer.symbols(new Uint8Array(symbols * grid.bitsPerSymbol), new Int8Array(symbols))];
  const steps = [...body, ...sequencer.rest(tailSamples)];
  let additions = 0;
  for (let at = 0; at < steps.length; at += 2 + steps[at + 1]) {
    additions += 2 * steps[at] * Math.max(0, steps[at + 1] - 1);
  }
  return additions / (symbols * grid.tones);
}
