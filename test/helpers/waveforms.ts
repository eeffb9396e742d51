import { checkSettings } from '../../src/config/validate.js';
import type { TObject } from '../../src/support/bundled/typebox.js';
import { fbmc } from '../../src/waveforms/fbmc/index.js';
import { fcOfdm } from '../../src/waveforms/fc-ofdm/index.js';
import { fmt } from '../../src/waveforms/fmt/index.js';
import { ofdm } from '../../src/waveforms/ofdm/index.js';
import { createDemodulator, type AnyWaveform } from '../../src/waveforms/registry.js';
import { SymbolModulator } from '../../src/waveforms/symbol-modulator.js';
import type { WaveformType } from '../../src/waveforms/waveform.js';
import { chunksOf, concatenate } from './signals.js';

/** Makes waveforms of one type from settings as a profile would give them. */
function makerOf<Schema extends TObject>(type: WaveformType<Schema>) {
  return (settings: object) => type.create(checkSettings(type.settings, settings, 'test'));
}

export const createOfdm = makerOf(ofdm);
export const createFcOfdm = makerOf(fcOfdm);
export const createFbmc = makerOf(fbmc);
export const createFmt = makerOf(fmt);

/** Copies and joins all that `run` emits. */
export function collect(run: (emit: (values: Float32Array) => void) => void) {
  const parts: Float32Array[] = [];
  run((values) => parts.push(values.slice()));
  return concatenate(parts);
}

export function modulate(waveform: AnyWaveform, symbols: Float32Array, chunkSizes = [1e8]) {
  return collect((emit) => {
    const modulator = new SymbolModulator(waveform, emit);
    for (const chunk of chunksOf(symbols, chunkSizes)) modulator.push(chunk);
    modulator.finish();
  });
}

export function demodulate(waveform: AnyWaveform, samples: Float32Array, chunkSizes = [1e8]) {
  return collect((emit) => {
    const demodulator = createDemodulator(waveform, emit);
    for (const chunk of chunksOf(samples, chunkSizes)) demodulator.push(chunk);
  });
}

/** Adds weight · pulse[i] · e^(j2π · turnsAt(i)) to the samples from `start` on. */
export function addAtom(
  samples: Float64Array,
  start: number,
  pulse: ArrayLike<number>,
  weight: number,
  turnsAt: (i: number) => number,
) {
  for (let i = 0; i < pulse.length; i++) {
    samples[2 * (start + i)] += weight * pulse[i] * Math.cos(2 * Math.PI * turnsAt(i));
    samples[2 * (start + i) + 1] += weight * pulse[i] * Math.sin(2 * Math.PI * turnsAt(i));
  }
}
