// The bare waveform, with no framing and no synchronisation.
import { createDemodulator as createInnerDemodulator } from '../waveforms/registry.js';
import { SymbolModulator } from '../waveforms/symbol-modulator.js';
import { profileBehind, type Profile } from './profile.js';
import { checkedChunk, requireListener, type ChunkListener } from './streams.js';

export interface Modulator {
  /** Symbols fill the active subcarriers, lowest frequency first. */
  push(symbols: Float32Array): void;
  /** Pads the last block with zeros, and gives the filter's tail. */
  finish(): void;
}

export interface Demodulator {
  /** The first sample must be the first that the modulator gave. */
  push(samples: Float32Array): void;
  finish(): void;
}

export function createModulator(profile: Profile, onSamples: ChunkListener): Modulator {
  requireListener('onSamples', onSamples);
  const modulator = new SymbolModulator(profileBehind(profile).waveform, onSamples);
  return {
    push: (symbols) => modulator.push(checkedChunk('symbols', symbols)),
    finish: () => modulator.finish(),
  };
}

export function createDemodulator(profile: Profile, onSymbols: ChunkListener): Demodulator {
  requireListener('onSymbols', onSymbols);
  const demodulator = createInnerDemodulator(profileBehind(profile).waveform, onSymbols);
  return {
    push: (samples) => demodulator.push(checkedChunk('samples', samples)),
    finish: () => demodulator.finish?.(),
  };
}
