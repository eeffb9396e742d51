import { allocateComplex, complexCount, complexView } from '../../dsp/complex.js';
import { AnalysisBank } from '../../transforms/fast-convolution/index.js';
import { SymbolDemodulator } from '../symbol-demodulator.js';
import type { Demodulator } from '../waveform.js';
import type { FcMixedWaveform } from './index.js';
import { symbolsInBlock } from './subband.js';

/** Filters each subband out before it reads it, since their symbols are not orthogonal to one another. */
export class FcMixedDemodulator implements Demodulator {
  private readonly bank: AnalysisBank;
  /** The symbols of each subband that wait for the others to complete a block. */
  private readonly queues: { readonly symbols: Float32Array; readonly blockFloats: number; floats: number }[];
  private readonly block: Float32Array;

  constructor(
    private readonly waveform: FcMixedWaveform,
    private readonly emit: (symbols: Float32Array) => void,
  ) {
    const { bank, blockSamples, delaySamples } = waveform;
    this.bank = new AnalysisBank({ ...bank, delaySamples });
    this.block = allocateComplex(waveform.symbolsPerBlock);
    this.queues = waveform.subbands.map((subband) => {
      const count = symbolsInBlock(subband, blockSamples);
      const blocksAhead = 2 + Math.ceil(bank.size / blockSamples);
      const queue = { symbols: allocateComplex(blocksAhead * count), blockFloats: 2 * count, floats: 0 };
      const demodulator = new SymbolDemodulator(subband.receive.waveform, (symbols) => {
        queue.symbols.set(symbols, queue.floats);
        queue.floats += symbols.length;
      });
      const weights = Array.from(subband.receive.shape.weights, (weight) => weight / subband.level);
      this.bank.add({ ...subband.receive.shape, weights }, (samples) => demodulator.push(samples));
      return queue;
    });
  }

  push(samples: Float32Array): void {
    const { blockSamples } = this.waveform;
    for (let start = 0; start < complexCount(samples); start += blockSamples) {
      this.bank.push(complexView(samples, start, blockSamples));
      while (this.queues.every(({ floats, blockFloats }) => floats >= blockFloats)) this.emitBlock();
    }
  }

  private emitBlock(): void {
    let filled = 0;
    for (const queue of this.queues) {
      this.block.set(queue.symbols.subarray(0, queue.blockFloats), filled);
      queue.symbols.copyWithin(0, queue.blockFloats, queue.floats);
      queue.floats -= queue.blockFloats;
      filled += queue.blockFloats;
    }
    this.emit(this.block);
  }
}
