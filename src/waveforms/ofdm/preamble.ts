import { fewestHalfBlocks, twoKnownHalves } from '../preamble.js';
import type { Preamble } from '../waveform.js';
import type { Numerology } from './numerology.js';

/** A few known OFDM symbols, sent twice. */
export function ofdmPreamble(numerology: Numerology): Preamble {
  let halfBlocks = fewestHalfBlocks(numerology.subcarriers);
  while (!halvesMatch(numerology, halfBlocks)) halfBlocks++;

  const startSample = Math.max(0, numerology.prefixSamples(0) - numerology.prefixSamples(halfBlocks));
  return {
    symbols: twoKnownHalves(halfBlocks * numerology.subcarriers),
    training: { firstBlock: 0, blocks: 2 * halfBlocks },
    repeat: {
      startSample,
      samples: numerology.symbolStart(halfBlocks) - startSample,
      lagSamples: numerology.symbolStart(halfBlocks + 1) - numerology.symbolStart(1),
    },
  };
}

/** The halves repeat sample for sample only if their prefixes, after the first, are equally long. */
function halvesMatch(numerology: Numerology, halfBlocks: number): boolean {
  for (let block = 1; block < halfBlocks; block++) {
    if (numerology.prefixSamples(block) !== numerology.prefixSamples(halfBlocks + block)) return false;
  }
  return true;
}
