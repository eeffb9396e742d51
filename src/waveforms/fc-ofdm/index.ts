import { InputError } from '../../support/errors.js';
import {
  AnalysisBank,
  synthesisDelay,
  type AnalysisBankShape,
  type SynthesisBankShape,
} from '../../transforms/fast-convolution/index.js';
import { Numerology } from '../ofdm/numerology.js';
import type { FrontEnd, Waveform, WaveformType } from '../waveform.js';
import { FcOfdmModulator } from './modulator.js';
import { FcOfdmSettings } from './settings.js';
import { shiftedOfdm } from './shifted-ofdm.js';
import { createFcSubband, type SubbandSide } from './subband.js';

/** Beyond this, nearly all of the work would be thrown away. */
const MAX_OVERLAP_SHARE = 7 / 8;

/** OFDM filtered by fast convolution (FC-F-OFDM), in one subband. */
export const fcOfdm: WaveformType<typeof FcOfdmSettings> = {
  name: 'fc-ofdm',
  settings: FcOfdmSettings,
  create: createFcOfdm,
};

function createFcOfdm(settings: FcOfdmSettings): Waveform {
  const { longSize: size, overlapSamples: overlap, design } = settings;
  if (overlap > MAX_OVERLAP_SHARE * size) {
    throw new InputError(
      `overlapSamples can be at most 7/8 of longSize, ${Math.floor(MAX_OVERLAP_SHARE * size)}`,
    );
  }
  const bank: SynthesisBankShape = { size, overlap, joining: design?.synthesisWindow };
  const subband = createFcSubband(bank, settings);
  const delaySamples = synthesisDelay(bank);
  const hop = size - overlap;
  // To a plain receiver the signal is OFDM that comes a little late.
  const plain = shiftedOfdm(new Numerology(settings), settings.centreHz);
  const { repeat } = plain.preamble;
  return {
    ...plain,
    delaySamples,
    maxBlockSamples: Math.max(Math.ceil(plain.maxBlockSamples / hop) * hop, hop + 2 * delaySamples),
    preamble: { ...plain.preamble, repeat: { ...repeat, startSample: repeat.startSample + delaySamples } },
    frontEnd:
      settings.receiver === 'filtered'
        ? frontEnd({ size, overlap, delaySamples }, subband.receive)
        : undefined,
    windowStart: (block) => plain.windowStart(block) + delaySamples,
    createModulator: () => new FcOfdmModulator(bank, subband),
  };
}

function frontEnd(bankShape: AnalysisBankShape, { shape, waveform }: SubbandSide): FrontEnd {
  return {
    waveform,
    createFilter(emit) {
      const bank = new AnalysisBank(bankShape);
      bank.add(shape, emit);
      return bank;
    },
  };
}
