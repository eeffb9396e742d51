import { InputError } from '../../support/errors.js';
import { synthesisDelay, type BankShape } from '../../transforms/fast-convolution/index.js';
import { Numerology } from '../ofdm/numerology.js';
import type { BareWaveform, Demodulator, WaveformType } from '../waveform.js';
import { FcMixedDemodulator } from './demodulator.js';
import { FcMixedModulator } from './modulator.js';
import { FcMixedSettings } from './settings.js';
import { createSubband, edgesHz, requireRoomFor, symbolsInBlock, type Subband } from './subband.js';

const MAX_BLOCK_SAMPLES = 1 << 20;

/**
 * Subbands of different numerologies in one bank. Each carries a link of its own. As a bare waveform, its block is
 * the shortest time in which every subband completes its pattern of prefixes.
 */
export interface FcMixedWaveform extends BareWaveform {
  readonly bank: BankShape;
  /** Lowest first. */
  readonly subbands: readonly Subband[];
  /** At the full rate. */
  readonly blockSamples: number;
  createDemodulator(emit: (symbols: Float32Array) => void): Demodulator;
}

export function isFcMixed(waveform: BareWaveform): waveform is FcMixedWaveform {
  return 'subbands' in waveform;
}

export const fcMixed: WaveformType<typeof FcMixedSettings, FcMixedWaveform> = {
  name: 'fc-mixed',
  settings: FcMixedSettings,
  create: createFcMixed,
};

function createFcMixed(settings: FcMixedSettings): FcMixedWaveform {
  const bank = { size: settings.longSize, overlap: settings.overlapSamples };
  const occupiedBandwidthHz = settings.subbands.reduce(
    (sum, one) => sum + one.subcarriers * one.subcarrierSpacingHz,
    0,
  );
  const subbands = settings.subbands
    .map((one) => createSubband(bank, one, occupiedBandwidthHz))
    .sort((a, b) => edgesHz(a).lowHz - edgesHz(b).lowHz);
  subbands.forEach((subband, i) => requireRoomFor(subband, subbands.slice(0, i)));
  const blockSamples = commonPeriod(settings.subbands.map((one) => new Numerology(one)));

  const symbolBins: number[] = [];
  let firstBin = 0;
  for (const subband of subbands) {
    const { subcarriers } = subband.numerology;
    for (let i = 0; i < symbolsInBlock(subband, blockSamples); i++)
      symbolBins.push(firstBin + (i % subcarriers));
    firstBin += subcarriers;
  }
  const waveform: FcMixedWaveform = {
    bank,
    subbands,
    blockSamples,
    occupiedBandwidthHz,
    sampleRateHz: subbands[0].alone.sampleRateHz,
    symbolsPerBlock: symbolBins.length,
    gain: subbands[0].alone.gain * subbands[0].level,
    delaySamples: synthesisDelay(bank),
    maxBlockSamples: Math.max(blockSamples + bank.size, 4 * bank.size),
    binFrequencies: Float32Array.from(subbands.flatMap(({ alone }) => [...alone.binFrequencies])),
    symbolBins: Uint32Array.from(symbolBins),
    createModulator: () => new FcMixedModulator(waveform),
    createDemodulator: (emit) => new FcMixedDemodulator(waveform, emit),
  };
  return waveform;
}

function commonPeriod(numerologies: readonly Numerology[]): number {
  const periods = numerologies.map((numerology) => numerology.symbolStart(numerology.prefixes.length));
  for (let samples = periods[0]; samples <= MAX_BLOCK_SAMPLES; samples += periods[0]) {
    if (periods.every((period) => samples % period === 0)) return samples;
  }
  throw new InputError(
    `the subbands' symbols, whose prefixes repeat every ${periods.join(', ')} samples, ` +
      `must line up within ${MAX_BLOCK_SAMPLES}`,
  );
}
