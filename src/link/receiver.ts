import { allocateComplex, complexCount, complexView } from '../dsp/complex.js';
import type { Modulation } from '../dsp/qam.js';
import { SampleHistory } from '../dsp/sample-history.js';
import { powerToDb } from '../support/decibels.js';
import { spanOfWindows, type ReceiveFilter } from '../waveforms/waveform.js';
import { FrameDemodulator } from './frame-demodulator.js';
import { MAX_GROUP_BLOCKS } from './frame/block-group.js';
import { FrameGrid, HEADER_CELLS } from './frame/grid.js';
import { decodeHeader, type FrameHeader } from './frame/header.js';
import { SectionDecoder, type SoftCells } from './frame/section-decoder.js';
import { HEADER_SECTION, payloadSection } from './frame/section.js';
import type { Mcs } from './mcs.js';
import type { PacketReceiver } from './packet-link.js';
import { receivedProfile, type LinkProfile } from './settings.js';
import { Synchroniser, type Detection } from './sync/synchroniser.js';

export interface ReceivedPacket {
  /** The receiver does not touch it again. */
  readonly payload: Uint8Array;
  readonly sequence: number;
  readonly mcs: Mcs;
  readonly snrDb: number;
  readonly cfoHz: number;
  /** Where its frame began and ended among the samples pushed. */
  readonly startSample: number;
  readonly endSample: number;
}

/** The cells are valid only during the call. */
export type CellListener = (cells: Float32Array, modulation: Modulation) => void;

export interface LinkStatistics {
  packets: number;
  /** Frames with a good header whose payload was damaged or cut short. */
  crcErrors: number;
  /** Preambles that no readable header followed. */
  headerErrors: number;
  /** Frames of a version or an MCS that this release does not know. */
  unknownFrames: number;
  /** Of the last frame with a good header; NaN before the first. */
  snrDb: number;
  cfoHz: number;
}

export function emptyStatistics(): LinkStatistics {
  return { packets: 0, crcErrors: 0, headerErrors: 0, unknownFrames: 0, snrDb: NaN, cfoHz: NaN };
}

interface FrameInProgress {
  readonly startSample: number;
  header?: FrameHeader;
  /** Blocks after the preamble, as far as is known yet. */
  blocks: number;
}

/** Samples to packets, knowing nothing but the profile. */
export class LinkReceiver implements PacketReceiver {
  readonly statistics: LinkStatistics = emptyStatistics();
  private readonly grid: FrameGrid;
  private readonly filter: ReceiveFilter;
  /** Samples pushed for each that leaves the filter. */
  private readonly decimation: number;
  private readonly history: SampleHistory;
  private readonly synchroniser: Synchroniser;
  private readonly demodulator: FrameDemodulator;
  private readonly decoder: SectionDecoder;
  private readonly silence: Float32Array;
  private silenceAdded = 0;
  private frame: FrameInProgress | undefined;
  private cellListener?: CellListener;

  constructor(
    profile: LinkProfile,
    private readonly deliver: (packet: ReceivedPacket) => void,
    private readonly inspectDamaged?: (packet: ReceivedPacket) => void,
  ) {
    const received = receivedProfile(profile);
    const { waveform } = received;
    const feed = (samples: Float32Array): void => this.history.feed(samples, () => this.receive());
    this.filter = profile.waveform.frontEnd?.createFilter(feed) ?? { latencySamples: 0, push: feed };
    this.decimation = profile.waveform.sampleRateHz / waveform.sampleRateHz;
    this.grid = new FrameGrid(waveform);
    // Acquisition looks back over the preamble and a search on both sides, and demodulation over a group.
    const keptBlocks = Math.max(2 * this.grid.preambleBlocks, MAX_GROUP_BLOCKS) + 2;
    this.history = new SampleHistory(keptBlocks * waveform.maxBlockSamples + waveform.windowSamples);
    this.synchroniser = new Synchroniser(received, this.history);
    this.demodulator = new FrameDemodulator(waveform, this.grid, this.history);
    this.decoder = new SectionDecoder(this.grid);
    this.silence = allocateComplex(
      Math.ceil(this.synchroniser.reachSamples * this.decimation) + this.filter.latencySamples,
    );
  }

  /** Every frame that began before this sample has been delivered or lost. */
  get settledSample(): number {
    const undetected = (this.history.end - 2 * this.synchroniser.reachSamples) * this.decimation;
    return this.frame?.startSample ?? undetected - this.silenceAdded;
  }

  push(samples: Float32Array): void {
    this.filter.push(samples);
  }

  flush(): void {
    this.push(this.silence);
    this.silenceAdded += complexCount(this.silence);
    this.endFrame();
  }

  watchCells(listener: CellListener): void {
    this.cellListener = listener;
  }

  private receive(): void {
    let detection: Detection | undefined;
    while ((detection = this.synchroniser.next())) {
      // A preamble inside a frame means that the rest of that frame was lost.
      this.continueFrame(detection.knownAt);
      this.endFrame();
      this.demodulator.begin(detection);
      this.decoder.begin(HEADER_SECTION);
      const startSample = Math.round(detection.frameStart * this.decimation) - this.silenceAdded;
      this.frame = { startSample, blocks: this.grid.blocksFor(HEADER_CELLS) };
    }
    this.continueFrame(this.history.end);
  }

  private continueFrame(endSample: number): void {
    const { demodulator, decoder } = this;
    while (this.frame) {
      const soft = demodulator.next(this.frame.blocks, endSample);
      if (!soft) return;
      const firstUnused = this.decode(soft, 0);
      if (decoder.complete && !this.frame.header) {
        if (!this.beginPayload(this.frame)) return;
        this.decode(soft, firstUnused);
      }
      if (decoder.complete || (decoder.damaged && !this.inspectDamaged)) this.endFrame();
    }
  }

  /** Returns the first cell that the section had no use for. */
  private decode(soft: SoftCells, first: number): number {
    const end = this.decoder.push(soft, first);
    const mcs = this.frame?.header?.mcs;
    if (mcs) this.cellListener?.(complexView(soft.cells, first, end - first), mcs.modulation);
    return end;
  }

  private beginPayload(frame: FrameInProgress): boolean {
    const bytes = this.decoder.finish();
    frame.header = bytes && decodeHeader(bytes);
    if (!frame.header) {
      this.statistics[bytes ? 'unknownFrames' : 'headerErrors']++;
      this.frame = undefined;
      return false;
    }
    const section = payloadSection(this.grid, frame.header);
    frame.blocks = this.grid.blocksFor(HEADER_CELLS + section.cells);
    this.decoder.begin(section);
    return true;
  }

  private endFrame(): void {
    const { frame, statistics } = this;
    this.frame = undefined;
    if (!frame?.header) {
      if (frame) statistics.headerErrors++;
      return;
    }
    const snrDb = powerToDb(this.demodulator.snr);
    const cfoHz = this.demodulator.frequencyOffsetHz;
    if (Number.isFinite(snrDb + cfoHz)) Object.assign(statistics, { snrDb, cfoHz });
    const payload = this.decoder.finish();
    statistics[payload ? 'packets' : 'crcErrors']++;
    const { sequence, mcs } = frame.header;
    const { startSample, blocks } = frame;
    const { waveform, preambleBlocks } = this.grid;
    const frameSamples = waveform.windowStart(0) + spanOfWindows(waveform, 0, preambleBlocks + blocks);
    const endSample = startSample + Math.round(frameSamples * this.decimation);
    const facts = { sequence, mcs, snrDb, cfoHz, startSample, endSample };
    if (payload) this.deliver({ payload, ...facts });
    else if (this.decoder.complete)
      this.inspectDamaged?.({ payload: this.decoder.uncheckedBytes(), ...facts });
  }
}
