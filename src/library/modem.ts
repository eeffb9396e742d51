// The bare waveform, with no framing and no synchronisation.
import { requireComplex, requireFunction } from '../support/arguments.js';
import { createDemodulator as createInnerDemodulator } from '../waveforms/registry.js';
import { SymbolModulator } from '../waveforms/symbol-modulator.js';
import { profileBehind, type Profile } from './profile.js';
import type { ChunkListener } from './chunk-listener.js';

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
  requireFunction('onSamples', onSamples);
  const modulator = new SymbolModulator(profileBehind(profile).waveform, onSamples);
  return {
    push(symbols) {
      requireComplex('symbols', symbols);
      modulator.push(symbols);
    },
    finish: () => modulator.finish(),
  };
}

export function createDemodulator(profile: Profile, onSymbols: ChunkListener): Demodulator {
  requireFunction('onSymbols', onSymbols);
  const demodulator = createInnerDemodulator(profileBehind(profile).waveform, onSymbols);
  return {
    push(samples) {
      requireComplex('samples', samples);
      demodulator.push(samples);
    },
    finish: () => demodulator.finish?.(),
  };
}
