import { allocateComplex, complexCount, complexView } from '../dsp/complex.js';
import { clamp } from '../dsp/kernels/arithmetic.js';
import type { Modulator, Waveform } from '../waveforms/waveform.js';
import { BlockFiller } from './frame/block-filler.js';
import { FrameGrid, HEADER_CELLS } from './frame/grid.js';
import { encodeHeader, requirePacketLength, SEQUENCE_PERIOD } from './frame/header.js';
import { HEADER_SECTION, payloadSection } from './frame/section.js';
import { SectionEncoder } from './frame/section-encoder.js';
import type { Mcs } from './mcs.js';
import type { PacketTransmitter } from './packet-link.js';
import type { LinkProfile } from './settings.js';

const CHUNK_SAMPLES = 1 << 15;

/** Packets to samples. A frame is made a few blocks at a time as it is read, so its length costs no memory. */
export class LinkTransmitter implements PacketTransmitter {
  private readonly waveform: Waveform;
  private readonly grid: FrameGrid;
  private readonly modulator: Modulator;
  private readonly headerEncoder: SectionEncoder;
  private readonly payloadEncoder: SectionEncoder;
  private readonly filler: BlockFiller;
  private readonly blockSamples: Float32Array;
  private readonly chunk: Float32Array;
  private unread: Float32Array = new Float32Array(0);
  private sequence = 0;
  private nextBlock = 0;
  private frameBlocks = 0;

  constructor({ waveform }: LinkProfile) {
    this.waveform = waveform;
    this.grid = new FrameGrid(waveform);
    this.modulator = waveform.createModulator();
    this.headerEncoder = new SectionEncoder(this.grid);
    this.payloadEncoder = new SectionEncoder(this.grid);
    this.filler = new BlockFiller(this.grid);
    this.blockSamples = allocateComplex(2 * waveform.maxBlockSamples);
    this.chunk = allocateComplex(Math.max(CHUNK_SAMPLES, 4 * waveform.maxBlockSamples));
  }

  get ready(): boolean {
    return !this.busy;
  }

  /** Whether some of a frame is still to be read. */
  get busy(): boolean {
    return this.nextBlock < this.frameBlocks || this.unread.length > 0;
  }

  /** Starts a frame with a copy of `payload`. The last must have been read to its end. */
  send(payload: Uint8Array, mcs: Mcs, sequence: number = this.sequence): void {
    if (this.busy) throw new Error('the transmitter is in the middle of a frame');
    requirePacketLength(payload);
    const header = { mcs, payloadBytes: payload.length, sequence };
    const section = payloadSection(this.grid, header);
    this.headerEncoder.begin(encodeHeader(header), HEADER_SECTION);
    this.payloadEncoder.begin(payload, section);
    this.sequence = (sequence + 1) % SEQUENCE_PERIOD;
    this.nextBlock = 0;
    this.frameBlocks = this.grid.preambleBlocks + this.grid.blocksFor(HEADER_CELLS + section.cells);
  }

  /** Writes the frame's next samples and returns their number: whole blocks, unless not even one fits. */
  read(output: Float32Array): number {
    let written = 0;
    while (this.busy && this.unread.length === 0) {
      const blocks = this.blocksThatFit(complexCount(output) - written);
      if (blocks === 0) break;
      written += this.writeBlocks(blocks, output.subarray(2 * written));
    }
    if (this.busy && written === 0) written = this.readPartOfBlock(output);
    // A peak beyond full scale is very rare, but a DAC could turn it into its opposite.
    clamp(complexView(output, 0, written), 1);
    return written;
  }

  transmit(payload: Uint8Array, mcs: Mcs, emit: (samples: Float32Array) => void): void {
    this.send(payload, mcs);
    this.drain(emit);
  }

  drain(emit: (samples: Float32Array) => void): void {
    while (this.busy) emit(complexView(this.chunk, 0, this.read(this.chunk)));
  }

  /** The last block brings the filter's tail with it. */
  private blocksThatFit(roomSamples: number): number {
    const room = Math.floor(roomSamples / this.waveform.maxBlockSamples);
    const left = this.frameBlocks - this.nextBlock;
    return room > left ? left : Math.min(room, left - 1);
  }

  private readPartOfBlock(output: Float32Array): number {
    if (this.unread.length === 0)
      this.unread = complexView(this.blockSamples, 0, this.writeBlocks(1, this.blockSamples));
    const part = complexView(this.unread, 0, complexCount(output));
    output.set(part);
    this.unread = this.unread.subarray(part.length);
    return complexCount(part);
  }

  /** Writes at least one block, and at most `mostBlocks`. */
  private writeBlocks(mostBlocks: number, output: Float32Array): number {
    const count = this.modulator.modulate(this.nextSymbols(mostBlocks), output);
    if (this.nextBlock < this.frameBlocks) return count;
    return count + this.modulator.finish(output.subarray(2 * count));
  }

  private nextSymbols(mostBlocks: number): Float32Array {
    const { filler, nextBlock: first } = this;
    const { preambleBlocks } = this.grid;
    const { preamble, symbolsPerBlock } = this.waveform;
    const blocks = Math.min(mostBlocks, first < preambleBlocks ? preambleBlocks - first : filler.maxBlocks);
    this.nextBlock += blocks;
    if (first < preambleBlocks) {
      return complexView(preamble.symbols, first * symbolsPerBlock, blocks * symbolsPerBlock);
    }
    const cells = filler.cells(blocks);
    const headerCells = this.headerEncoder.read(cells);
    this.payloadEncoder.read(headerCells === 0 ? cells : cells.subarray(2 * headerCells));
    return filler.fill(first - preambleBlocks, blocks);
  }
}
