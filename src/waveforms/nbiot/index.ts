import { dbToAmplitude } from '../../support/decibels.js';
import { InputError } from '../../support/errors.js';
import { TRANSMIT_LEVEL_DBFS, type BareWaveform, type Demodulator, type WaveformType } from '../waveform.js';
import type { BitModulator, References } from './bit-modulator.js';
import { NbiotDemodulator } from './demodulator.js';
import { DirectChain } from './direct-chain.js';
import { LutLayout } from './lut/layout.js';
import { LutModulator } from './lut/modulator.js';
import { buildTables } from './lut/tables.js';
import { NbiotModulator } from './modulator.js';
import { NbiotProfileSettings, NbiotSettings } from './settings.js';
import { SymbolShaper } from './symbol-shaper.js';
import { NBIOT_RATE_HZ, ToneGrid } from './tone-grid.js';

/** The NB-IoT uplink. A block is one SC-FDMA symbol. Its links are NPUSCH, not the frame of the other waveforms. */
export interface NbiotWaveform extends BareWaveform {
  readonly grid: ToneGrid;
  readonly shaper: SymbolShaper;
  /** What brings symbols of unit power to the transmit level, through the filter. */
  readonly amplitude: number;
  createBitModulator(references?: References): BitModulator;
  createDemodulator(emit: (symbols: Float32Array) => void): Demodulator;
}

export const nbiot: WaveformType<typeof NbiotProfileSettings, NbiotWaveform> = {
  name: 'nbiot',
  settings: NbiotProfileSettings,
  create: ({ design, ...settings }) => createNbiot({ ...settings, ...design }),
};

export function isNbiot(waveform: BareWaveform): waveform is NbiotWaveform {
  return 'createBitModulator' in waveform;
}

export function createNbiot(settings: NbiotSettings): NbiotWaveform {
  const grid = new ToneGrid(settings);
  const shaper = new SymbolShaper(grid);
  const usesTables = settings.transmitter === 'lut';
  if (usesTables) new LutLayout(shaper, 0).requireFit();
  else if (settings.wordBits !== undefined) throw new InputError('wordBits needs the transmitter "lut"');
  const filterGain = Math.hypot(...shaper.toneGains) / Math.sqrt(grid.tones);
  const amplitude = dbToAmplitude(TRANSMIT_LEVEL_DBFS) / filterGain;
  return {
    grid,
    shaper,
    amplitude,
    sampleRateHz: NBIOT_RATE_HZ,
    occupiedBandwidthHz: grid.tones * settings.subcarrierSpacingHz,
    symbolsPerBlock: grid.tones,
    gain: amplitude / Math.sqrt(grid.tones),
    delaySamples: shaper.tailSamples / 2,
    maxBlockSamples: grid.fftSize + grid.prefixes[0] + grid.guardSamples,
    binFrequencies: Float32Array.from(grid.frequencies),
    symbolBins: Uint32Array.from(grid.frequencies.keys()),
    createModulator: () => new NbiotModulator(shaper, amplitude),
    createDemodulator: (emit) => new NbiotDemodulator(shaper, amplitude, emit),
    createBitModulator: (references = []) =>
      usesTables
        ? new LutModulator(buildTables(shaper, amplitude, references))
        : new DirectChain(shaper, amplitude, references),
  };
}
