import { InputError } from '../../support/errors.js';
import {
  PolyphaseAnalyser,
  PolyphaseSynthesiser,
  type PolyphaseShape,
} from '../../transforms/polyphase/index.js';
import { bandOf, lowestSubcarrier, scaledPulse } from '../filter-bank.js';
import { OneTapEqualiser } from '../one-tap-equaliser.js';
import { repeatedPreamble } from '../preamble.js';
import type { Waveform, WaveformType } from '../waveform.js';
import { FMT_KIND } from './design.js';
import { FmtSettings } from './settings.js';
import { oneBlockPulse, rampAngles } from './short-pulse.js';

/** Filtered multitone, or oversampled OFDM: QAM on orthogonal pulses, which take the room that a prefix would. */
export const fmt: WaveformType<typeof FmtSettings> = {
  name: 'fmt',
  settings: FmtSettings,
  create: createFmt,
};

function createFmt(settings: FmtSettings): Waveform {
  const { fftSize, subcarriers, blockSamples } = settings;
  const band = bandOf(settings);
  const pulse = scaledPulse(pulseOf(settings), 1);
  const amplitude = band.gain * Math.sqrt(blockSamples);
  const shapeAt = (norm: number): PolyphaseShape => ({
    size: fftSize,
    hop: blockSamples,
    prototype: scaledPulse(pulse, norm),
    channels: subcarriers,
    firstFrequency: lowestSubcarrier(settings),
  });
  const tailSamples = pulse.length - blockSamples;
  const delaySamples = busiestStart(pulse, blockSamples);
  return {
    ...band,
    delaySamples,
    maxBlockSamples: Math.max(blockSamples, tailSamples),
    windowSamples: pulse.length,
    spreadingGain: blockSamples / fftSize,
    preamble: repeatedPreamble({
      symbolsPerBlock: subcarriers,
      blockSamples,
      delaySamples,
      leastHalfBlocks: tailSamples > 0 ? 2 : 1,
      blurSamples: tailSamples > 0 ? blockSamples >> 2 : 0,
    }),
    windowStart: (block) => block * blockSamples,
    createModulator() {
      const bank = new PolyphaseSynthesiser(shapeAt(amplitude));
      return { modulate: bank.synthesise.bind(bank), finish: bank.finish.bind(bank) };
    },
    createAnalyser: () => new PolyphaseAnalyser(shapeAt(1 / amplitude)),
    createEqualiser: () => new OneTapEqualiser(subcarriers),
  };
}

function pulseOf({ fftSize, blockSamples, design }: FmtSettings): ArrayLike<number> {
  if (blockSamples <= fftSize) {
    throw new InputError(`blockSamples must be more than the fftSize of ${fftSize}, not ${blockSamples}`);
  }
  if (!design) return oneBlockPulse(fftSize, rampAngles(fftSize, blockSamples));
  if (design.fftSize !== fftSize || design.blockSamples !== blockSamples) {
    throw new InputError(
      `the design is for an fftSize of ${design.fftSize} and blocks of ${design.blockSamples} samples, ` +
        `not ${fftSize} and ${blockSamples}; make another with "waveloom design ${FMT_KIND}"`,
    );
  }
  if (design.taps.length < blockSamples) {
    throw new InputError(
      `the design's ${design.taps.length} taps do not fill a block of ${blockSamples} samples`,
    );
  }
  return design.taps;
}

/** Where a block's worth of taps starts that is centred on the energy of a unit pulse, which need not be symmetric. */
function busiestStart(pulse: Float64Array, blockSamples: number): number {
  const centre = pulse.reduce((sum, tap, i) => sum + i * tap ** 2, 0);
  return Math.max(0, Math.min(pulse.length - blockSamples, Math.round(centre - (blockSamples - 1) / 2)));
}
