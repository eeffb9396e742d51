import { OneTapEqualiser } from '../one-tap-equaliser.js';
import type { Waveform, WaveformType } from '../waveform.js';
import { OfdmAnalyser } from './analyser.js';
import { OfdmModulator } from './modulator.js';
import { Numerology } from './numerology.js';
import { ofdmPreamble } from './preamble.js';
import { OfdmSettings } from './settings.js';

/** OFDM with a cyclic prefix. */
export const ofdm: WaveformType<typeof OfdmSettings> = {
  name: 'ofdm',
  settings: OfdmSettings,
  create: (settings) => ofdmWaveform(new Numerology(settings)),
};

export function ofdmWaveform(numerology: Numerology): Waveform {
  const { fftSize, subcarriers, prefixes } = numerology;
  const positions = Uint32Array.from({ length: subcarriers }, (_, position) => position);
  return {
    sampleRateHz: numerology.sampleRateHz,
    occupiedBandwidthHz: subcarriers * numerology.subcarrierSpacingHz,
    symbolsPerBlock: subcarriers,
    gain: numerology.gain,
    delaySamples: 0,
    maxBlockSamples: fftSize + Math.max(...prefixes),
    guardSamples: Math.min(...prefixes),
    windowSamples: fftSize,
    binFrequencies: Float32Array.from(
      positions,
      (position) => numerology.subcarrierNumber(position) / fftSize,
    ),
    symbolBins: positions,
    preamble: ofdmPreamble(numerology),
    windowStart: (block) => numerology.windowStart(block),
    createModulator: () => new OfdmModulator(numerology),
    createAnalyser: () => new OfdmAnalyser(numerology),
    createEqualiser: () => new OneTapEqualiser(subcarriers),
  };
}
