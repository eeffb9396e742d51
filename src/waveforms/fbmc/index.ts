import { InputError } from '../../support/errors.js';
import { bandOf } from '../filter-bank.js';
import { DEFAULT_OVERLAP, phydyasPulse } from '../phydyas.js';
import { repeatedPreamble } from '../preamble.js';
import type { Waveform, WaveformType } from '../waveform.js';
import { createFbmcAnalyser } from './analyser.js';
import { cyclicAnalyser, cyclicModulator, cyclicPulses } from './cyclic.js';
import { FBMC_KIND } from './design.js';
import { FbmcEqualiser } from './equaliser.js';
import { FbmcModulator } from './modulator.js';
import { oqamPulses, type OqamPulses } from './pulses.js';
import { FbmcSettings } from './settings.js';

/** FBMC/OQAM: the two parts of each symbol go half a symbol apart, on pulses that are orthogonal in the real field. */
export const fbmc: WaveformType<typeof FbmcSettings> = {
  name: 'fbmc',
  settings: FbmcSettings,
  create: createFbmc,
};

function createFbmc(settings: FbmcSettings): Waveform {
  const { subsymbols, cyclicPrefix } = settings;
  const pulses = oqamPulses(pulseOf(settings), settings.fftSize);
  if (subsymbols !== undefined) return blockForm(settings, pulses, subsymbols);
  if (cyclicPrefix) throw new InputError('only cyclic blocks have a cyclicPrefix; give subsymbols too');
  return streamingForm(settings, pulses);
}

export function requireEvenSize(fftSize: number): void {
  if (fftSize % 2 !== 0) throw new InputError(`OQAM needs an even FFT size, not ${fftSize}`);
}

function pulseOf({ fftSize, overlapSymbols, design }: FbmcSettings): ArrayLike<number> {
  requireEvenSize(fftSize);
  if (!design) return phydyasPulse(fftSize, overlapSymbols ?? DEFAULT_OVERLAP);
  if (overlapSymbols !== undefined)
    throw new InputError('a design sets its own overlapSymbols; leave out one of the two');
  if (design.fftSize !== fftSize) {
    throw new InputError(
      `the design is for an fftSize of ${design.fftSize}, not ${fftSize}; ` +
        `make another with "waveloom design ${FBMC_KIND}"`,
    );
  }
  if (design.taps.length < fftSize / 2) {
    throw new InputError(
      `the design's ${design.taps.length} taps do not fill a slot of ${fftSize / 2} samples`,
    );
  }
  return design.taps;
}

function streamingForm(settings: FbmcSettings, pulses: OqamPulses): Waveform {
  const { fftSize, subcarriers } = settings;
  const band = bandOf(settings);
  const amplitude = band.gain * Math.sqrt(fftSize);
  const tailSamples = pulses.even.length - fftSize / 2;
  const delaySamples = tailSamples >> 1;
  const untrainedBlocks = Math.max(1, Math.round(pulses.even.length / (2 * fftSize)) - (pulses.odd ? 0 : 1));
  return {
    ...band,
    delaySamples,
    maxBlockSamples: Math.max(fftSize, tailSamples),
    windowSamples: fftSize + tailSamples,
    slotsPerBlock: 2,
    preamble: repeatedPreamble({
      symbolsPerBlock: subcarriers,
      blockSamples: fftSize,
      delaySamples,
      leastHalfBlocks: Math.ceil((untrainedBlocks + 3) / 2),
      blurSamples: fftSize >> 2,
      untrainedBlocks,
    }),
    windowStart: (block) => block * fftSize,
    createModulator: () => new FbmcModulator(settings, pulses, amplitude),
    createAnalyser: () => createFbmcAnalyser(settings, pulses, 1 / amplitude),
    createEqualiser: () => new FbmcEqualiser(subcarriers, 1),
  };
}

function blockForm(settings: FbmcSettings, streamingPulses: OqamPulses, rows: number): Waveform {
  const { fftSize, subcarriers, cyclicPrefix: prefixSamples = 0 } = settings;
  const band = bandOf(settings, rows);
  const amplitude = band.gain * Math.sqrt(fftSize);
  const samples = rows * fftSize;
  if (prefixSamples > samples) {
    throw new InputError(`a cyclicPrefix of ${prefixSamples} is longer than the block of ${samples} samples`);
  }
  const pulses = cyclicPulses(streamingPulses, fftSize, samples);
  const block = { symbols: band.symbolsPerBlock, samples, prefixSamples, earlySamples: prefixSamples >> 1 };
  const blockSamples = prefixSamples + samples;
  return {
    ...band,
    delaySamples: 0,
    maxBlockSamples: blockSamples,
    windowSamples: samples,
    slotsPerBlock: 2 * rows,
    preamble: repeatedPreamble({ symbolsPerBlock: block.symbols, blockSamples }),
    windowStart: (index) => index * blockSamples + prefixSamples - block.earlySamples,
    createModulator: () => cyclicModulator(new FbmcModulator(settings, pulses, amplitude), block),
    createAnalyser: () => cyclicAnalyser(createFbmcAnalyser(settings, pulses, 1 / amplitude), block),
    createEqualiser: () => new FbmcEqualiser(subcarriers, rows),
  };
}
