import { scale } from '../../../dsp/kernels/arithmetic.js';
import { sumTableRuns, type Reals } from '../../../dsp/kernels/table-sums.js';
import { allocateAligned } from '../../../native/memory.js';
import type { BitModulator } from '../bit-modulator.js';
import { BATCH_SYMBOLS, LutSequencer } from './sequencer.js';
import type { LookUpTables } from './tables.js';

/** The look-up-table transmitter. It works in the precision of the output that it is given. */
export class LutModulator implements BitModulator {
  private readonly sequencer: LutSequencer;
  private readonly singleWords: Float32Array;

  constructor(private readonly tables: LookUpTables) {
    this.sequencer = new LutSequencer(tables.layout);
    this.singleWords = allocateAligned(Float32Array, tables.words.length);
    this.singleWords.set(tables.words);
  }

  modulate(bits: Uint8Array, pilots: Int8Array, output: Reals): number {
    const { bitsPerSymbol } = this.tables.layout.shaper.grid;
    if (pilots.length <= BATCH_SYMBOLS) return this.play(this.sequencer.symbols(bits, pilots), output);
    let [taken, written] = [0, 0];
    for (let first = 0; first < pilots.length; first += BATCH_SYMBOLS) {
      const batch = pilots.subarray(first, first + BATCH_SYMBOLS);
      written += this.modulate(bits.subarray(taken), batch, output.subarray(2 * written));
      taken += batch.reduce((count, pilot) => count + (pilot === 0 ? bitsPerSymbol : 0), 0);
    }
    return written;
  }

  rest(samples: number, output: Reals): number {
    return this.play(this.sequencer.rest(samples), output);
  }

  restart(): void {
    this.sequencer.restart();
  }

  private play(steps: Int32Array, output: Reals): number {
    const { words, limit, unit } = this.tables;
    const isSingle = output instanceof Float32Array;
    const written = sumTableRuns(isSingle ? this.singleWords : words, steps, limit, output);
    if (unit === 1) return written;
    // Fixed-point words become floats here, as they would become volts in a DAC.
    if (isSingle) scale(output.subarray(0, 2 * written), unit, output);
    else for (let i = 0; i < 2 * written; i++) output[i] *= unit;
    return written;
  }
}
