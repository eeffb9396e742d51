import { requireComplex, requireFunction, wrongArgument } from '../support/arguments.js';
import type { TObject } from '../support/bundled/typebox.js';
import { fbmc } from './fbmc/index.js';
import { fcMixed, type FcMixedWaveform } from './fc-mixed/index.js';
import { fcOfdm } from './fc-ofdm/index.js';
import { filteredOfdm } from './filtered-ofdm/index.js';
import { fmt } from './fmt/index.js';
import { gfdm } from './gfdm/index.js';
import { nbiot, type NbiotWaveform } from './nbiot/index.js';
import { ofdm } from './ofdm/index.js';
import { SymbolDemodulator } from './symbol-demodulator.js';
import { SymbolModulator } from './symbol-modulator.js';
import { tmux } from './tmux/index.js';
import type { UnframedWaveform } from './unframed.js';
import {
  isWaveform,
  type BareWaveform,
  type Demodulator,
  type Waveform,
  type WaveformType,
} from './waveform.js';
import { windowFilter } from './window-filter/index.js';
import { wola } from './wola/index.js';

export type AnyWaveform = Waveform | FcMixedWaveform | NbiotWaveform;

/** Symbols to samples, or back. */
export interface BareStream {
  /** Takes a chunk of any length. */
  push(values: Float32Array): void;
  /** Ends the stream, and emits whatever reaches beyond its end. */
  finish(): void;
}

/** Every waveform that a profile can name. */
export const WAVEFORM_TYPES: readonly WaveformType<TObject, AnyWaveform | UnframedWaveform>[] = [
  ofdm,
  wola,
  filteredOfdm,
  windowFilter,
  fcOfdm,
  fcMixed,
  gfdm,
  nbiot,
  tmux,
  fbmc,
  fmt,
];

/** The bare waveform, with no framing. The samples given to `emit` are valid only during the call. */
export function createModulator(
  waveform: AnyWaveform | UnframedWaveform,
  emit: (samples: Float32Array) => void,
): BareStream {
  requireWaveformAndEmit(waveform, emit);
  return checkedStream('symbols', new SymbolModulator(waveform, emit));
}

/** `emit` gets the symbols of whole blocks, which are valid only during the call. */
export function createDemodulator(
  waveform: AnyWaveform | UnframedWaveform,
  emit: (symbols: Float32Array) => void,
): BareStream {
  requireWaveformAndEmit(waveform, emit);
  return checkedStream(
    'samples',
    'createDemodulator' in waveform
      ? waveform.createDemodulator(emit)
      : new SymbolDemodulator(waveform, emit),
  );
}

function requireWaveformAndEmit(waveform: BareWaveform, emit: unknown): void {
  if (!isWaveform(waveform)) throw wrongArgument('waveform', 'the waveform of a profile', waveform);
  requireFunction('emit', emit);
}

function checkedStream(name: string, stream: Demodulator): BareStream {
  return {
    push(values) {
      requireComplex(name, values);
      stream.push(values);
    },
    finish: () => stream.finish?.(),
  };
}
