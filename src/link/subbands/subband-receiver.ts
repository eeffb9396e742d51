import { allocateComplex } from '../../dsp/complex.js';
import { InputError } from '../../support/errors.js';
import { quote } from '../../support/names.js';
import {
  AnalysisBank,
  synthesisDelay,
  type AnalysisSubband,
  type BankShape,
} from '../../transforms/fast-convolution/index.js';
import type { Subband } from '../../waveforms/fc-mixed/subband.js';
import {
  emptyStatistics,
  LinkReceiver,
  type CellListener,
  type LinkStatistics,
  type ReceivedPacket,
} from '../receiver.js';
import type { LinkSettings } from '../settings.js';

type Listener = (packet: ReceivedPacket) => void;

interface Lane {
  readonly output: AnalysisSubband;
  readonly link: LinkReceiver;
  /** From the link's count of samples to that of the stream. */
  readonly toStreamSample: (sample: number) => number;
}

const COUNTERS = ['packets', 'crcErrors', 'headerErrors', 'unknownFrames'] as const;

/** A link receiver for each subband of one bank. Adding or removing one does not touch the others. */
export class SubbandReceiver {
  private readonly bank: AnalysisBank;
  private readonly silence: Float32Array;
  private readonly lanes = new Map<string, Lane>();
  /** The counts of subbands that have been removed, and the last packet's measurements. */
  private readonly past = emptyStatistics();
  private silenceAdded = 0;

  constructor(
    shape: BankShape,
    private readonly settings: LinkSettings,
  ) {
    this.bank = new AnalysisBank({ ...shape, delaySamples: synthesisDelay(shape) });
    this.silence = allocateComplex(this.bank.latencySamples);
  }

  /** Over all subbands. */
  get statistics(): LinkStatistics {
    const total = { ...this.past };
    for (const { link } of this.lanes.values()) {
      for (const name of COUNTERS) total[name] += link.statistics[name];
      if (Number.isNaN(total.snrDb))
        Object.assign(total, { snrDb: link.statistics.snrDb, cfoHz: link.statistics.cfoHz });
    }
    return total;
  }

  /** Every frame that began before this sample has been delivered or lost. */
  get settledSample(): number {
    return Math.min(
      ...[...this.lanes.values()].map(({ link, toStreamSample }) => toStreamSample(link.settledSample)),
    );
  }

  add({ name, receive, alone }: Subband, deliver: Listener, inspectDamaged?: Listener): void {
    if (this.lanes.has(name)) throw new InputError(`two subbands are named "${name}"`);
    const firstSample = this.bank.nextStartSample - alone.delaySamples;
    const decimation = alone.sampleRateHz / receive.waveform.sampleRateHz;
    const toStreamSample = (sample: number): number =>
      Math.round(firstSample + sample * decimation) - this.silenceAdded;
    const relay = (listener: Listener) => (packet: ReceivedPacket) => {
      Object.assign(this.past, { snrDb: packet.snrDb, cfoHz: packet.cfoHz });
      const { startSample, endSample } = packet;
      listener({ ...packet, startSample: toStreamSample(startSample), endSample: toStreamSample(endSample) });
    };
    const profile = { waveform: receive.waveform, link: this.settings };
    const link = new LinkReceiver(profile, relay(deliver), inspectDamaged && relay(inspectDamaged));
    this.lanes.set(name, {
      link,
      toStreamSample,
      output: this.bank.add(receive.shape, (samples) => link.push(samples)),
    });
  }

  /** A frame that it is in the middle of is lost. */
  remove(name: string): void {
    const lane = this.lanes.get(name);
    if (!lane) throw new InputError(`there is no subband ${quote(name)}`);
    lane.link.flush();
    for (const counter of COUNTERS) this.past[counter] += lane.link.statistics[counter];
    this.bank.remove(lane.output);
    this.lanes.delete(name);
  }

  push(samples: Float32Array): void {
    this.bank.push(samples);
  }

  /** Of the subbands that it has now. */
  watchCells(listener: CellListener): void {
    for (const { link } of this.lanes.values()) link.watchCells(listener);
  }

  /** Ends the stream, or marks a gap in it. */
  flush(): void {
    this.bank.push(this.silence);
    for (const { link } of this.lanes.values()) link.flush();
    this.silenceAdded += this.bank.latencySamples;
  }
}
