import { allocateComplex } from '../../dsp/complex.js';
import { knownSymbols } from '../known-symbols.js';
import { fewestHalfBlocks, MIN_SYMBOLS_PER_HALF, twoKnownHalves } from '../preamble.js';
import type { Preamble } from '../waveform.js';
import { allocateGrid, copyValue, multiplyAt, transformAlongM } from './grid.js';
import type { Pulse } from './pulse.js';

const PREAMBLE_SEED = 0x57_4c_47;

/** Blocks are long, so where the pulse allows it, one block holds both halves of the preamble. */
export function gfdmPreamble(pulse: Pulse): Preamble {
  return combPreamble(pulse) ?? repeatedBlocks(pulse);
}

/** Known values on the even bins alone, which takes a pulse that sends each value of a subcarrier's DFT to one bin. */
function combPreamble({ lattice, columnShifts }: Pulse): Preamble | undefined {
  const { M, size, subcarriers, usedSubsymbols, symbolsPerBlock, prefixSamples, rampSamples } = lattice;
  const fits = size % 2 === 0 && usedSubsymbols === M && symbolsPerBlock >= 2 * MIN_SYMBOLS_PER_HALF;
  if (!fits || columnShifts.some((shifts) => shifts.length !== 1)) return undefined;

  const known = knownSymbols(PREAMBLE_SEED, symbolsPerBlock);
  const grid = allocateGrid(lattice);
  const forEachSymbol = (visit: (symbol: number, k: number, m: number) => void): void =>
    subcarriers.forEach((k, i) => columnShifts.forEach((_, m) => visit(m * subcarriers.length + i, k, m)));
  forEachSymbol((symbol, k, m) => {
    copyValue(known, symbol, grid, k * M + m);
    const bin = (k + columnShifts[m][0]) * M + m;
    multiplyAt(grid, k * M + m, bin % 2 ? 0 : Math.sqrt(2 / M), 0);
  });
  transformAlongM(lattice, 'inverse')(grid);
  const symbols = allocateComplex(symbolsPerBlock);
  forEachSymbol((symbol, k, m) => copyValue(grid, k * M + m, symbols, symbol));
  return {
    symbols,
    training: { firstBlock: 0, blocks: 1 },
    repeat: { startSample: rampSamples, samples: prefixSamples + size / 2, lagSamples: size / 2 },
  };
}

/** A few known blocks, sent twice. */
function repeatedBlocks({ lattice: { symbolsPerBlock, periodSamples, rampSamples } }: Pulse): Preamble {
  const halfBlocks = fewestHalfBlocks(symbolsPerBlock);
  const lagSamples = halfBlocks * periodSamples;
  return {
    symbols: twoKnownHalves(halfBlocks * symbolsPerBlock, PREAMBLE_SEED),
    training: { firstBlock: 0, blocks: 2 * halfBlocks },
    repeat: { startSample: rampSamples, samples: lagSamples - rampSamples, lagSamples },
  };
}
