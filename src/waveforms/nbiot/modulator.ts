// The bare waveform: any symbols, with no reference signal. Tables hold only BPSK and QPSK, so this is direct.
import { complexCount, complexView } from '../../dsp/complex.js';
import type { Modulator } from '../waveform.js';
import { DirectChain } from './direct-chain.js';
import type { SymbolShaper } from './symbol-shaper.js';

export class NbiotModulator implements Modulator {
  private readonly chain: DirectChain;
  private hasTail = false;

  constructor(
    private readonly shaper: SymbolShaper,
    amplitude: number,
  ) {
    this.chain = new DirectChain(shaper, amplitude);
  }

  modulate(symbols: Float32Array, output: Float32Array): number {
    const { tones } = this.shaper.grid;
    let written = 0;
    for (let first = 0; first + tones <= complexCount(symbols); first += tones) {
      written += this.chain.sendValues(complexView(symbols, first, tones), output.subarray(2 * written));
      this.hasTail = true;
    }
    return written;
  }

  finish(output: Float32Array): number {
    const written = this.chain.rest(this.hasTail ? this.shaper.tailSamples : 0, output);
    this.chain.restart();
    this.hasTail = false;
    return written;
  }
}
