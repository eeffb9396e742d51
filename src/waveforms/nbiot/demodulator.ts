import { allocateComplex } from '../../dsp/complex.js';
import { SampleHistory } from '../../dsp/sample-history.js';
import type { Demodulator } from '../waveform.js';
import type { SymbolShaper } from './symbol-shaper.js';
import { ToneAnalyser } from './tone-analyser.js';

export class NbiotDemodulator implements Demodulator {
  private readonly history: SampleHistory;
  private readonly analyser: ToneAnalyser;
  private readonly tones: Float32Array;
  private readonly symbols: Float32Array;
  private symbol = 0;

  constructor(
    private readonly shaper: SymbolShaper,
    private readonly amplitude: number,
    private readonly emit: (symbols: Float32Array) => void,
  ) {
    const { grid } = shaper;
    this.history = new SampleHistory(grid.fftSize);
    this.analyser = new ToneAnalyser(grid, 1);
    this.tones = allocateComplex(grid.tones);
    this.symbols = allocateComplex(grid.tones);
  }

  push(samples: Float32Array): void {
    this.history.feed(samples, () => this.demodulateReadySymbols());
  }

  private demodulateReadySymbols(): void {
    const { shaper, analyser, history, tones } = this;
    const { grid } = shaper;
    for (; ; this.symbol++) {
      const usefulStart = grid.usefulStart(this.symbol) + shaper.tailSamples / 2;
      const first = analyser.windowStart(this.symbol, usefulStart);
      if (first + grid.fftSize > history.end) return;
      analyser.analyse(history.view(first, grid.fftSize), this.symbol, usefulStart - first, tones, 0);
      for (let i = 0; i < tones.length; i++) tones[i] /= this.amplitude * shaper.toneGains[i >> 1];
      grid.precode(tones, this.symbols, 'inverse');
      this.emit(this.symbols);
    }
  }
}
