import { allocateComplex, complexCount, complexView } from '../../dsp/complex.js';
import { PolyphaseSynthesiser } from '../../transforms/polyphase/index.js';
import type { BankSettings } from '../filter-bank.js';
import type { Modulator } from '../waveform.js';
import { AlternatingSynthesiser } from './alternating.js';
import { staggerParts } from './kernels.js';
import { bankShapeOf, type OqamPulses } from './pulses.js';

/** Little enough to stay in the first-level cache. */
const BATCH_SYMBOLS = 1024;

export class FbmcModulator implements Modulator {
  private readonly bank: PolyphaseSynthesiser | AlternatingSynthesiser;
  private readonly subcarriers: number;
  private readonly batchSymbols: number;
  private readonly slots: Float32Array;

  /** `norm` is the root of the energy that the pulses are sent with. */
  constructor(settings: BankSettings, pulses: OqamPulses, norm: number) {
    const shape = bankShapeOf(settings, pulses, norm);
    this.bank = 'oddPrototype' in shape ? new AlternatingSynthesiser(shape) : new PolyphaseSynthesiser(shape);
    this.subcarriers = settings.subcarriers;
    this.batchSymbols = this.subcarriers * Math.ceil(BATCH_SYMBOLS / this.subcarriers);
    this.slots = allocateComplex(2 * this.batchSymbols);
  }

  modulate(symbols: Float32Array, output: Float32Array): number {
    const count = complexCount(symbols) - (complexCount(symbols) % this.subcarriers);
    let written = 0;
    for (let done = 0; done < count; done += this.batchSymbols) {
      const batch = Math.min(this.batchSymbols, count - done);
      staggerParts(complexView(symbols, done, batch), this.subcarriers, this.slots);
      written += this.bank.synthesise(complexView(this.slots, 0, 2 * batch), output.subarray(2 * written));
    }
    return written;
  }

  finish(output: Float32Array): number {
    return this.bank.finish(output);
  }
}
