// The mixed carrier with no framing. A block holds the symbols of each subband in turn, lowest first.
import { complexCount, complexView } from '../../dsp/complex.js';
import { SynthesisBank, type SynthesisSubband } from '../../transforms/fast-convolution/index.js';
import type { Modulator } from '../waveform.js';
import type { FcMixedWaveform } from './index.js';
import { lowRateSamples, symbolsInBlock } from './subband.js';

interface Feed {
  readonly modulator: Modulator;
  readonly input: SynthesisSubband;
  readonly symbols: number;
  readonly samples: number;
}

export class FcMixedModulator implements Modulator {
  private readonly bank: SynthesisBank;
  private readonly feeds: readonly Feed[];
  private started = false;

  constructor(private readonly waveform: FcMixedWaveform) {
    this.bank = new SynthesisBank(waveform.bank);
    this.feeds = waveform.subbands.map((subband) => {
      const samples = lowRateSamples(subband, waveform.blockSamples);
      return {
        modulator: subband.transmit.waveform.createModulator(),
        input: this.bank.add({ ...subband.transmit.shape, queueSamples: samples }),
        symbols: symbolsInBlock(subband, waveform.blockSamples),
        samples,
      };
    });
  }

  modulate(symbols: Float32Array, output: Float32Array): number {
    let written = 0;
    for (let next = 0; next + this.waveform.symbolsPerBlock <= complexCount(symbols);) {
      for (const feed of this.feeds) {
        feed.modulator.modulate(complexView(symbols, next, feed.symbols), feed.input.append(feed.samples));
        next += feed.symbols;
      }
      written += this.bank.read(output.subarray(2 * written));
      this.started = true;
    }
    return written;
  }

  /** The tail goes on until an analysis bank has given the last symbol. */
  finish(output: Float32Array): number {
    if (!this.started) return 0;
    this.started = false;
    const tail = this.bank.finish(output);
    complexView(output, tail, this.waveform.bank.size).fill(0);
    return tail + this.waveform.bank.size;
  }
}
