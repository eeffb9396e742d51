import { allocateComplex } from '../../dsp/complex.js';
import { dbToAmplitude } from '../../support/decibels.js';
import { bandsOf, layoutOf } from '../../transforms/transmultiplexer/bands.js';
import { TmuxCombiner, TmuxSeparator } from '../../transforms/transmultiplexer/index.js';
import { lanesOf } from '../../transforms/transmultiplexer/lanes.js';
import type { UnframedWaveform } from '../unframed.js';
import { TRANSMIT_LEVEL_DBFS, type WaveformType } from '../waveform.js';
import { TmuxSettings } from './settings.js';

/** A transmultiplexer: critically sampled bands that fill the whole sample rate. */
export const tmux: WaveformType<typeof TmuxSettings, UnframedWaveform> = {
  name: 'tmux',
  settings: TmuxSettings,
  create: createTmux,
};

function createTmux({ sampleRateHz, design, subbandSystem }: TmuxSettings): UnframedWaveform {
  const { system, bands, prototype } = design;
  // This refuses a prototype that does not suit the system.
  lanesOf(design);
  const { frameSamples, origin } = layoutOf(system, bands, prototype.length);
  const leadFrames = subbandSystem ? Math.floor((frameSamples - 1) / bands) : 0;
  const gain = subbandSystem ? 1 : dbToAmplitude(TRANSMIT_LEVEL_DBFS);
  const carriers = bandsOf(system, bands).map(({ turns }) => turns);
  const bins = [...new Set(carriers)];
  return {
    unframed: true,
    sampleRateHz,
    occupiedBandwidthHz: sampleRateHz,
    symbolsPerBlock: bands,
    gain,
    delaySamples: subbandSystem ? leadFrames * bands : origin,
    maxBlockSamples: Math.max(bands, frameSamples),
    binFrequencies: Float32Array.from(bins),
    symbolBins: Uint32Array.from(carriers, (turns) => bins.indexOf(turns)),

    createModulator() {
      const combiner = new TmuxCombiner(design, gain);
      return {
        modulate: (symbols, output) => combiner.combine(symbols, output),
        finish: (output) => combiner.finish(output),
      };
    },

    createDemodulator(emit) {
      const separator = new TmuxSeparator(design, emit, { gain: 1 / gain, leadFrames });
      return {
        push: (samples) => separator.push(samples),
        finish: () => separator.push(allocateComplex(subbandSystem ? frameSamples - 1 : 0)),
      };
    },
  };
}
