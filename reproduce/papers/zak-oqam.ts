import { oqamMetrics } from '../../src/design/fbmc/metrics.js';
import { designZakPulse } from '../../src/design/fbmc/zak.js';
import { oqamPulses } from '../../src/waveforms/fbmc/pulses.js';
import { DECIBELS, within, type Paper } from '../paper.js';
import { realAtoms, tightnessRow } from './real-frames.js';

function lowPassPulse(fftSize: number, length: number): Float64Array {
  return designZakPulse({ fftSize, length, start: 'low-pass' });
}

function attenuationOf(fftSize: number, length: number): number {
  return oqamMetrics(oqamPulses(lowPassPulse(fftSize, length), fftSize), fftSize).attenuationDb;
}

/** The paper shows only plots, so these are its claims. */
export const paper: Paper = {
  name: 'zak-oqam',
  authors: 'H. Bölcskei, P. Duhamel and R. Hleiss',
  title: 'Orthogonalization of OFDM/OQAM pulse shaping filters using the discrete Zak transform',
  *rows() {
    yield tightnessRow('Example 1, M = 8, 64 taps, cyclic', realAtoms(lowPassPulse(8, 64), 8, 2, 3));
    yield {
      measured: 'Example 2, 192 taps: lead in attenuation over Example 1',
      unit: 'dB',
      published: { atLeast: 0 },
      ours: attenuationOf(8, 192) - attenuationOf(8, 64),
      gate: within(0.2, 9.1),
      tolerance: DECIBELS,
    };
  },
};
