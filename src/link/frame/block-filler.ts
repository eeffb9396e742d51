import { allocateComplex, complexView } from '../../dsp/complex.js';
import { gatherComplex } from '../../dsp/kernels/gather.js';
import { PILOT_SPACING, type BlockLayout, type FrameGrid } from './grid.js';

/** Enough to make the calls for small blocks cheap, and little enough to stay in the first-level cache. */
const BATCH_SYMBOLS = 2048;

/** Puts cells and pilots in their places in the blocks after the preamble, several blocks at a time. */
export class BlockFiller {
  readonly maxBlocks: number;
  /** The cells of `maxBlocks`, and then their pilots. */
  private readonly cellsThenPilots: Float32Array;
  private readonly symbols: Float32Array;
  /** By the layout of the first block: for each position, its index among the cells and pilots. */
  private readonly sources = new Map<BlockLayout, Uint32Array>();

  constructor(private readonly grid: FrameGrid) {
    const { symbolsPerBlock } = grid.waveform;
    this.maxBlocks = Math.max(1, Math.min(PILOT_SPACING, Math.floor(BATCH_SYMBOLS / symbolsPerBlock)));
    this.cellsThenPilots = allocateComplex(this.maxBlocks * symbolsPerBlock);
    this.symbols = allocateComplex(this.maxBlocks * symbolsPerBlock);
  }

  /** Where the cells for the next `fill` are to be written. */
  cells(blocks: number): Float32Array {
    return complexView(this.cellsThenPilots, 0, blocks * this.grid.cellsPerBlock);
  }

  /** The symbols of the blocks, valid until the next call. */
  fill(firstBlock: number, blocks: number): Float32Array {
    const { grid, cellsThenPilots } = this;
    const count = blocks * grid.waveform.symbolsPerBlock;
    const sources = this.sources.get(grid.layout(firstBlock)) ?? this.makeSources(firstBlock);
    const pilots = complexView(grid.pilotSequence, grid.firstPilot(firstBlock), blocks * grid.pilotsPerBlock);
    cellsThenPilots.set(pilots, 2 * this.maxBlocks * grid.cellsPerBlock);
    if (blocks === this.maxBlocks) {
      gatherComplex(cellsThenPilots, sources, this.symbols);
      return this.symbols;
    }
    gatherComplex(cellsThenPilots, sources.subarray(0, count), this.symbols);
    return complexView(this.symbols, 0, count);
  }

  private makeSources(firstBlock: number): Uint32Array {
    const { grid, maxBlocks } = this;
    const { cellsPerBlock, pilotsPerBlock } = grid;
    const { symbolsPerBlock } = grid.waveform;
    const sources = new Uint32Array(maxBlocks * symbolsPerBlock);
    for (let block = 0; block < maxBlocks; block++) {
      const { cellPositions, pilotPositions } = grid.layout(firstBlock + block);
      const row = sources.subarray(block * symbolsPerBlock);
      const [firstCell, firstPilot] = [
        block * cellsPerBlock,
        maxBlocks * cellsPerBlock + block * pilotsPerBlock,
      ];
      cellPositions.forEach((position, i) => (row[position] = firstCell + i));
      pilotPositions.forEach((position, i) => (row[position] = firstPilot + i));
    }
    this.sources.set(grid.layout(firstBlock), sources);
    return sources;
  }
}
