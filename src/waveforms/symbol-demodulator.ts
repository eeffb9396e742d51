import { allocateComplex } from '../dsp/complex.js';
import { SampleHistory } from '../dsp/sample-history.js';
import { binsPerBlock, type Analyser, type Demodulator, type Equaliser, type Waveform } from './waveform.js';

/** Undoes `SymbolModulator`, taking timing, frequency and channel to be ideal. */
export class SymbolDemodulator implements Demodulator {
  private readonly history: SampleHistory;
  private readonly analyser: Analyser;
  private readonly equaliser: Equaliser;
  private readonly bins: Float32Array;
  private readonly symbols: Float32Array;
  private block = 0;

  /** `emit` gets the symbols of one block, which are valid only during the call. */
  constructor(
    private readonly waveform: Waveform,
    private readonly emit: (symbols: Float32Array) => void,
  ) {
    const binCount = waveform.binFrequencies.length;
    this.history = new SampleHistory(waveform.windowSamples);
    this.analyser = waveform.createAnalyser();
    this.bins = allocateComplex(binsPerBlock(waveform));
    this.symbols = allocateComplex(waveform.symbolsPerBlock);
    this.equaliser = waveform.createEqualiser();
    const unitGains = allocateComplex(binCount).map((_, i) => 1 - (i % 2));
    this.equaliser.setChannel(unitGains, new Float32Array(binCount));
  }

  push(samples: Float32Array): void {
    this.history.feed(samples, () => this.demodulateReadyBlocks());
  }

  private demodulateReadyBlocks(): void {
    const { waveform, history } = this;
    for (; waveform.windowStart(this.block) + waveform.windowSamples <= history.end; this.block++) {
      const window = history.view(waveform.windowStart(this.block), waveform.windowSamples);
      this.analyser.analyse(window, this.block, this.bins);
      this.equaliser.equalise(this.bins, this.symbols);
      this.emit(this.symbols);
    }
  }
}
