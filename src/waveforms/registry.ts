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
import { tmux } from './tmux/index.js';
import type { UnframedWaveform } from './unframed.js';
import type { Demodulator, Waveform, WaveformType } from './waveform.js';
import { windowFilter } from './window-filter/index.js';
import { wola } from './wola/index.js';

export type AnyWaveform = Waveform | FcMixedWaveform | NbiotWaveform;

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

/** `emit` gets the symbols of whole blocks, which are valid only during the call. */
export function createDemodulator(
  waveform: AnyWaveform | UnframedWaveform,
  emit: (symbols: Float32Array) => void,
): Demodulator {
  return 'createDemodulator' in waveform
    ? waveform.createDemodulator(emit)
    : new SymbolDemodulator(waveform, emit);
}
