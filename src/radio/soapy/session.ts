import { isDeepStrictEqual } from 'node:util';
import { InputError, messageOf } from '../../support/errors.js';
import { requireAllowed } from '../transmit-policy.js';
import { Attachment } from './attachment.js';
import type { Direction, HardwareRadioDescription } from './description.js';
import { emissionOf, frequencyOf } from './emission.js';
import { Lane } from './lane.js';
import type { OpenRadio } from './open-radio.js';
import type { DeviceAssignment, StreamRequest } from './protocol.js';
import { hasBurst } from './pump.js';
import { softwareOffsetHz } from './rates.js';
import type { Reporter } from './reporter.js';
import { Tuner } from './tuner.js';

/** Why a stream that comes to its end while the device is away has failed. */
const CUT_OFF = { receive: undefined, transmit: 'the device was lost before it had sent the last samples' };
const NO_CLOCK = 'a burst names its time, but the device has no clock';

/**
 * The streams of one device: it has the device opened for the first and closed after the last, decides which
 * direction runs, and notices when it is lost. It lives in the radio's thread, where calls may block.
 */
export class Session {
  private description: HardwareRadioDescription;
  private readonly attachment: Attachment;
  private readonly lanes = new Map<Direction, Lane>();

  constructor(
    private readonly assignment: DeviceAssignment,
    private readonly reporter: Reporter,
  ) {
    this.description = assignment.description;
    this.attachment = new Attachment(reporter, () =>
      this.transmitterFirst().forEach((lane) => lane.stopPump()),
    );
  }

  get isIdle(): boolean {
    return this.lanes.size === 0;
  }

  async attach(id: number, request: StreamRequest): Promise<void> {
    const { direction } = request;
    try {
      if (this.lanes.has(direction)) throw new InputError(`another block already uses it to ${direction}`);
      const radio = this.isIdle ? this.attachment.open(this.description) : this.attachment.requireRadio();
      const taken = this.tunerFor(request, radio).preview();
      const { description } = this;
      const { sampleRateHz } = description;
      const side = {
        sampleRateHz,
        deviceRateHz: taken.deviceRateHz,
        offsetHz: softwareOffsetHz(description),
      };
      const lane = new Lane(id, request, side);
      this.lanes.set(direction, lane);
      this.reporter.update({ [direction]: taken });
      await lane.converter?.ready;
      this.reporter.opened(id);
    } catch (error) {
      if (this.isIdle) this.attachment.close();
      this.reporter.passDriverWarnings();
      this.reporter.ended(id, messageOf(error));
    }
  }

  start(id: number): void {
    const lane = this.laneOf(id);
    if (!lane) return;
    lane.isStarted = true;
    try {
      if (this.attachment.radio) this.steer(lane, this.attachment.radio);
    } catch (error) {
      this.end(lane, messageOf(error));
    }
  }

  detach(id: number): void {
    const lane = this.laneOf(id);
    if (lane) this.end(lane);
  }

  /** Ends every stream, the transmitter first. The device is closed when it returns. */
  release(fault: string): void {
    for (const lane of this.transmitterFirst()) this.end(lane, fault);
  }

  /** Takes a description that differs only in its tunings: in both directions or, if it throws, in neither. */
  adopt(description: HardwareRadioDescription): void {
    const present = this.description;
    const moves = (direction: Direction): boolean =>
      frequencyOf(description, direction) !== frequencyOf(present, direction);
    const lanes = this.transmitterFirst().filter(
      ({ direction }) => moves(direction) || !isDeepStrictEqual(description[direction], present[direction]),
    );
    if (lanes.length > 0) this.retune(lanes, description, moves);
    this.description = description;
  }

  readClockNs(): bigint {
    const { device, status } = this.attachment.requireRadio();
    if (!status.hasClock) throw new InputError('the device has no clock');
    return device.readClockNs();
  }

  /** To be called every few milliseconds while there are streams. */
  tick(): void {
    const nowMs = performance.now();
    const { attachment } = this;
    attachment.reopenIfDue(this.description, (radio) =>
      this.transmitterFirst().forEach((lane) => this.steer(lane, radio)),
    );
    for (const lane of this.transmitterFirst()) {
      try {
        if (lane.converter?.fault !== undefined) this.end(lane, lane.converter.fault);
        else if (lane.isFinished) this.end(lane, attachment.isLost ? CUT_OFF[lane.direction] : undefined);
        else if (attachment.radio) this.watch(lane, attachment.radio);
      } catch (error) {
        if (error instanceof InputError) this.end(lane, error.message);
        else this.lose(messageOf(error));
      }
      lane.publish();
      this.reporter.faults.collect(lane.state);
    }
    this.reporter.faults.summariseIfDue(nowMs);
    this.reporter.passDriverWarnings();
  }

  private retune(
    lanes: readonly Lane[],
    description: HardwareRadioDescription,
    movesFrequency: (direction: Direction) => boolean,
  ): void {
    const radio = this.attachment.requireRadio();
    const tuners = lanes.map(({ request }) => this.tunerFor(request, radio, description));
    let taken;
    try {
      taken = lanes.map((lane, i) =>
        lane.isPumping ? tuners[i].retune(movesFrequency(lane.direction)) : tuners[i].preview(),
      );
    } catch (error) {
      // The next tick starts them again from the old description.
      for (const lane of lanes) lane.stopPump();
      throw error;
    }
    this.description = description;
    for (const [i, { direction, state }] of lanes.entries()) {
      if (direction === 'receive' && movesFrequency(direction)) {
        state.announceFrequency(
          taken[i].frequencyHz,
          radio.status.hasClock ? radio.device.readClockNs() : 0n,
        );
      }
      this.reporter.update({ [direction]: taken[i] });
    }
  }

  private watch(lane: Lane, radio: OpenRadio): void {
    const { state } = lane;
    if (lane.isPumping && state.outcome !== 'running') {
      lane.stopPump();
      if (state.outcome === 'noClock') throw new InputError(NO_CLOCK);
      if (lane.isFinished) return this.end(lane);
    }
    if (lane.isSilent()) throw new Error(`it has ceased to ${lane.direction}`);
    if (state.get('burstTimeNs') > state.get('deviceTimeNs')) {
      state.set('deviceTimeNs', radio.device.readClockNs());
    }
    this.steer(lane, radio);
  }

  /** Starts a lane's pump if it is its turn. On a half-duplex device, a burst interrupts the receiver. */
  private steer(lane: Lane, radio: OpenRadio): void {
    if (lane.isPumping || !lane.isStarted) return;
    if (!radio.status.fullDuplex) {
      const isTurn =
        lane.direction === 'transmit'
          ? hasBurst(lane.place, radio.nominalRateHz)
          : !this.lanes.get('transmit')?.isPumping;
      if (!isTurn) return;
      this.lanes.get('receive')?.stopPump();
    }
    const tuner = this.tunerFor(lane.request, radio);
    const taken = tuner.prepare();
    lane.state.announceFrequency(taken.frequencyHz, 0n);
    const { description, assignment } = this;
    lane.startPump({ radio, description, halt: assignment.control, onActive: () => tuner.finish() });
    this.reporter.update({ [lane.direction]: taken });
  }

  private tunerFor(request: StreamRequest, radio: OpenRadio, description = this.description): Tuner {
    return new Tuner(radio, description, request.direction, (setting) => {
      if (request.direction === 'receive') return;
      requireAllowed(this.assignment.policy, emissionOf(description, request.band, setting));
    });
  }

  private lose(reason: string): void {
    if (!this.attachment.radio) return;
    for (const lane of this.lanes.values()) lane.meters.add('deviceLosses');
    this.attachment.lose(reason);
  }

  private end(lane: Lane, fault?: string): void {
    lane.stopPump();
    this.lanes.delete(lane.direction);
    this.reporter.faults.collect(lane.state);
    if (this.isIdle) this.attachment.close();
    void lane.close().then(() => this.reporter.ended(lane.id, fault));
  }

  private laneOf(id: number): Lane | undefined {
    return [...this.lanes.values()].find((lane) => lane.id === id);
  }

  private transmitterFirst(): Lane[] {
    return [this.lanes.get('transmit'), this.lanes.get('receive')].filter((lane) => lane !== undefined);
  }
}
