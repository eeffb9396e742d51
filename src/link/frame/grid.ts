import { allocateComplex, complexCount } from '../../dsp/complex.js';
import { InputError } from '../../support/errors.js';
import { knownSymbols } from '../../waveforms/known-symbols.js';
import type { Waveform } from '../../waveforms/waveform.js';

/** One symbol in this many is a pilot, and in as many blocks the pilots visit every position. */
export const PILOT_SPACING = 12;
export const HEADER_CELLS = 256;
/** How far the pilots move from one block to the next. It shares no factor with the spacing. */
const PILOT_STEP = 5;
const PILOT_SEED = 0x57_4c_51;
/** A prime, so that pilot values do not come round with the pilot positions. */
const PILOT_PERIOD = 4093;
const MIN_SYMBOLS_PER_BLOCK = 4;

export interface BlockLayout {
  readonly pilotPositions: Uint32Array;
  /** The position of each cell, in the order that they are filled. */
  readonly cellPositions: Uint32Array;
}

/**
 * Where pilots and *cells*, the symbols that carry data, lie in the blocks that follow the preamble.
 * Blocks are numbered here from the first of those.
 */
export class FrameGrid {
  readonly preambleBlocks: number;
  readonly pilotsPerBlock: number;
  readonly cellsPerBlock: number;
  /** One period, and enough of the next for the pilots of any group of blocks to lie in one piece. */
  readonly pilotSequence: Float32Array;
  private readonly firstLayout: BlockLayout;
  private readonly layouts: BlockLayout[];

  constructor(readonly waveform: Waveform) {
    const { symbolsPerBlock } = waveform;
    if (symbolsPerBlock < MIN_SYMBOLS_PER_BLOCK) {
      throw new InputError(
        `packets need at least ${MIN_SYMBOLS_PER_BLOCK} subcarriers, not ${symbolsPerBlock}`,
      );
    }
    this.preambleBlocks = complexCount(waveform.preamble.symbols) / symbolsPerBlock;
    this.pilotsPerBlock = Math.ceil(symbolsPerBlock / PILOT_SPACING);
    this.cellsPerBlock = symbolsPerBlock - this.pilotsPerBlock;
    const period = knownSymbols(PILOT_SEED, PILOT_PERIOD);
    this.pilotSequence = allocateComplex(PILOT_PERIOD + PILOT_SPACING * this.pilotsPerBlock).map(
      (_, i) => period[i % period.length],
    );
    this.firstLayout = this.layOut(0, spreadHeader);
    this.layouts = Array.from({ length: PILOT_SPACING }, (_, block) => this.layOut(block, (free) => free));
  }

  layout(block: number): BlockLayout {
    return block === 0 ? this.firstLayout : this.layouts[block % PILOT_SPACING];
  }

  /** Where a block's pilots start in `pilotSequence`. */
  firstPilot(block: number): number {
    return (block * this.pilotsPerBlock) % PILOT_PERIOD;
  }

  blocksFor(cells: number): number {
    return Math.ceil(cells / this.cellsPerBlock);
  }

  private layOut(block: number, orderCells: (free: number[]) => number[]): BlockLayout {
    const { symbolsPerBlock, symbolBins, hasFineBins } = this.waveform;
    const offset = (block * PILOT_STEP) % PILOT_SPACING;
    const positions = Array.from({ length: symbolsPerBlock }, (_, position) => position);
    // Where a subcarrier has many symbols in a block, counting by frequency gives each its share of the pilots.
    const byFrequency = hasFineBins ? positions.toSorted((a, b) => symbolBins[a] - symbolBins[b]) : positions;
    const pilots = new Set<number>();
    for (let i = 0; i < this.pilotsPerBlock; i++) {
      pilots.add(byFrequency[(i * PILOT_SPACING + offset) % symbolsPerBlock]);
    }
    const cells = orderCells(positions.filter((position) => !pilots.has(position)));
    return { pilotPositions: Uint32Array.from(pilots), cellPositions: Uint32Array.from(cells) };
  }
}

/** In a wide block the header is spread over the band, so that one fade cannot take all of it. */
function spreadHeader(free: number[]): number[] {
  if (free.length <= HEADER_CELLS) return free;
  const header = new Set<number>();
  for (let i = 0; i < HEADER_CELLS; i++) header.add(free[Math.floor((i * free.length) / HEADER_CELLS)]);
  return [...header, ...free.filter((position) => !header.has(position))];
}
