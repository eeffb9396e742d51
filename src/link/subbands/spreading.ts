// One packet stream over all the subbands of a carrier.
import { allocateComplex, complexCount, complexView } from '../../dsp/complex.js';
import type { FcMixedWaveform } from '../../waveforms/fc-mixed/index.js';
import { requirePacketLength, SEQUENCE_PERIOD } from '../frame/header.js';
import type { Mcs } from '../mcs.js';
import type { PacketReceiver, PacketTransmitter } from '../packet-link.js';
import type { CellListener, LinkStatistics, ReceivedPacket } from '../receiver.js';
import { mcsOfSubband, type LinkSettings } from '../settings.js';
import { SubbandReceiver } from './subband-receiver.js';
import { STEP_SAMPLES, SubbandTransmitter, type OutgoingPacket } from './subband-transmitter.js';

/** Gives each packet to the first subband that is free. All count with one sequence number. */
export class SpreadingTransmitter implements PacketTransmitter {
  private readonly subbands: SubbandTransmitter;
  private readonly chunk = allocateComplex(STEP_SAMPLES);
  private waiting: OutgoingPacket | undefined;
  private sequence = 0;

  constructor({ bank, subbands }: FcMixedWaveform, settings: LinkSettings) {
    this.subbands = new SubbandTransmitter(bank);
    for (const subband of subbands) {
      const mcs = mcsOfSubband(settings, subband.name);
      this.subbands.add(subband, () => {
        const packet = this.waiting;
        this.waiting = undefined;
        return packet && mcs ? { ...packet, mcs } : packet;
      });
    }
  }

  get ready(): boolean {
    return !this.waiting;
  }

  get busy(): boolean {
    return this.subbands.poll();
  }

  send(payload: Uint8Array, mcs: Mcs): void {
    if (this.waiting) throw new Error('the transmitter has a packet waiting');
    requirePacketLength(payload);
    this.waiting = { payload: Uint8Array.from(payload), mcs, sequence: this.sequence };
    this.sequence = (this.sequence + 1) % SEQUENCE_PERIOD;
    this.subbands.poll();
  }

  read(output: Float32Array): number {
    return this.subbands.read(output);
  }

  transmit(payload: Uint8Array, mcs: Mcs, emit: (samples: Float32Array) => void): void {
    this.send(payload, mcs);
    while (!this.ready) emit(complexView(this.chunk, 0, this.read(this.chunk)));
  }

  drain(emit: (samples: Float32Array) => void): void {
    while (this.busy) emit(complexView(this.chunk, 0, this.read(this.chunk)));
  }
}

/**
 * Restores the order. Frames start in the order of their numbers, so a packet needs no time-out: it waits only
 * while some subband is still at a frame that began before its own.
 */
export class GatheringReceiver implements PacketReceiver {
  private readonly subbands: SubbandReceiver;
  private readonly marginSamples: number;
  private readonly waiting: ReceivedPacket[] = [];
  private nextSequence: number | undefined;

  constructor(
    { bank, subbands }: FcMixedWaveform,
    settings: LinkSettings,
    private readonly deliver: (packet: ReceivedPacket) => void,
    inspectDamaged?: (packet: ReceivedPacket) => void,
  ) {
    this.subbands = new SubbandReceiver(bank, settings);
    this.marginSamples = STEP_SAMPLES + bank.size;
    for (const subband of subbands) this.subbands.add(subband, (packet) => this.hold(packet), inspectDamaged);
  }

  get statistics(): LinkStatistics {
    return this.subbands.statistics;
  }

  push(samples: Float32Array): void {
    for (let start = 0; start < complexCount(samples); start += STEP_SAMPLES) {
      this.subbands.push(complexView(samples, start, STEP_SAMPLES));
      if (this.waiting.length > 0) this.release(this.subbands.settledSample - this.marginSamples);
    }
  }

  flush(): void {
    this.subbands.flush();
    this.release(Infinity);
  }

  watchCells(listener: CellListener): void {
    this.subbands.watchCells(listener);
  }

  /** Of two frames that start close together, the numbers tell which is first. */
  private hold(packet: ReceivedPacket): void {
    const comesBefore = (other: ReceivedPacket): boolean =>
      Math.abs(other.startSample - packet.startSample) > this.marginSamples
        ? other.startSample < packet.startSample
        : (packet.sequence - other.sequence + SEQUENCE_PERIOD) % SEQUENCE_PERIOD < SEQUENCE_PERIOD / 2;
    this.waiting.splice(this.waiting.findLastIndex(comesBefore) + 1, 0, packet);
  }

  private release(settledSample: number): void {
    for (let first; (first = this.waiting.at(0));) {
      if (first.sequence !== this.nextSequence && first.startSample > settledSample) return;
      this.waiting.shift();
      this.nextSequence = (first.sequence + 1) % SEQUENCE_PERIOD;
      this.deliver(first);
    }
  }
}
