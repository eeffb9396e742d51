// Every preamble has two equal halves, by which a receiver finds the frame. docs/frame.md states the format.
import { allocateComplex } from '../dsp/complex.js';
import { knownSymbols } from './known-symbols.js';
import type { Preamble } from './waveform.js';

/** With fewer known symbols in each half, weak frames could not be told from noise. */
export const MIN_SYMBOLS_PER_HALF = 200;
const PREAMBLE_SEED = 0x57_4c_50;

export interface PreambleLayout {
  readonly symbolsPerBlock: number;
  readonly blockSamples: number;
  /** The first sample of the stretch in which block 0 has most of its energy. */
  readonly delaySamples?: number;
  readonly leastHalfBlocks?: number;
  /** At each end of a half, the samples that its neighbours reach too far into for them to repeat. */
  readonly blurSamples?: number;
  /** The last blocks, whose bins the header's pulses reach into. */
  readonly untrainedBlocks?: number;
}

/** A few known blocks, sent twice. It suits any waveform whose blocks are all of one length. */
export function repeatedPreamble(layout: PreambleLayout): Preamble {
  const { symbolsPerBlock, blockSamples, delaySamples = 0, blurSamples = 0 } = layout;
  const { leastHalfBlocks = 1, untrainedBlocks = 0 } = layout;
  const halfBlocks = Math.max(leastHalfBlocks, fewestHalfBlocks(symbolsPerBlock));
  const lagSamples = halfBlocks * blockSamples;
  return {
    symbols: twoKnownHalves(halfBlocks * symbolsPerBlock),
    training: { firstBlock: 0, blocks: 2 * halfBlocks - untrainedBlocks },
    repeat: { startSample: delaySamples + blurSamples, samples: lagSamples - 2 * blurSamples, lagSamples },
  };
}

export function fewestHalfBlocks(symbolsPerBlock: number): number {
  return Math.ceil(MIN_SYMBOLS_PER_HALF / symbolsPerBlock);
}

export function twoKnownHalves(symbolsPerHalf: number, seed: number = PREAMBLE_SEED): Float32Array {
  const half = knownSymbols(seed, symbolsPerHalf);
  const symbols = allocateComplex(2 * symbolsPerHalf);
  symbols.set(half);
  symbols.set(half, half.length);
  return symbols;
}
