import { EventEmitter } from 'node:events';
import type { Band } from '../../measure/bandwidth.js';
import { createDoorbell } from '../../stream/doorbell.js';
import type { MetersHandle } from '../../stream/meters.js';
import type { StreamProperties } from '../../stream/ports.js';
import type { ReaderHandle, RingHandle } from '../../stream/ring.js';
import { inContext, InputError, messageOf } from '../../support/errors.js';
import { requireChangeWithin } from '../changes.js';
import { hardwareRingSamples, type Radio, type RadioStream } from '../radio.js';
import { requireAllowed, type TransmitPolicy } from '../transmit-policy.js';
import { Tuning, type HardwareRadioDescription } from './description.js';
import { DeviceThread } from './device-thread.js';
import { deviceArguments, requireTransmitter } from './drivers.js';
import { describedEmission, frequencyOf } from './emission.js';
import type { Question } from './protocol.js';
import type { RadioNotice, RadioStatus } from './status.js';

/** A receiver is slow until its code has been compiled, and the air does not wait. It adds no delay. */
const RECEIVE_RING_SECONDS = 1;

const TUNABLE = ['receive', 'transmit'].flatMap((path) =>
  Object.keys(Tuning.properties).map((key) => `${path}.${key}`),
);

/**
 * A radio that SoapySDR drives. The device is open only while a pipeline uses it, and every call to its driver
 * is made on another thread. It emits `notice` for whatever belongs in a log.
 */
export class SoapyRadio extends EventEmitter<{ notice: [RadioNotice] }> implements Radio {
  readonly name: string;
  readonly ringSamples: Radio['ringSamples'];
  /** Nothing sleeps on it: the radio's threads poll. */
  readonly doorbell = createDoorbell();
  private latest: RadioStatus;
  private thread?: DeviceThread;

  constructor(
    public description: HardwareRadioDescription,
    private readonly policy: TransmitPolicy,
  ) {
    super();
    deviceArguments(description);
    this.name = description.name;
    this.ringSamples = {
      receive: hardwareRingSamples(description.sampleRateHz, RECEIVE_RING_SECONDS),
      transmit: hardwareRingSamples(description.sampleRateHz),
    };
    this.latest = { name: this.name, driver: description.driver, state: 'closed' };
    // UHD would print a letter for every fault. A worker cannot set this: its environment is a copy.
    process.env.UHD_LOG_FASTPATH_DISABLE ??= '1';
  }

  get properties(): StreamProperties {
    const { description } = this;
    return { sampleRateHz: description.sampleRateHz, frequencyHz: frequencyOf(description, 'receive') };
  }

  status(): RadioStatus {
    return this.latest;
  }

  checkTransmission(band: Band): void {
    const emission = describedEmission(this.description, band);
    inContext(`radio "${this.name}"`, () => {
      requireTransmitter(this.description);
      requireAllowed(this.policy, emission);
    });
  }

  receive(ring: RingHandle<'samples'>, meters: MetersHandle): RadioStream {
    return this.runningThread().open({ direction: 'receive', ring, meters });
  }

  transmit(reader: ReaderHandle<'samples'>, meters: MetersHandle, band: Band): RadioStream {
    this.checkTransmission(band);
    return this.runningThread().open({ direction: 'transmit', reader, meters, band });
  }

  async adopt(description: HardwareRadioDescription): Promise<void> {
    requireChangeWithin(['frequencyHz', ...TUNABLE], this.description, description);
    if (this.thread?.isUsable) await this.ask({ kind: 'adopt', description });
    this.description = description;
  }

  /** The time by which the open device stamps samples, and which a burst's `timeNs` refers to. */
  readClockNs(): Promise<bigint> {
    return this.ask({ kind: 'clock' });
  }

  async close(): Promise<void> {
    this.thread?.exit();
    await this.thread?.exited;
  }

  private async ask<Value>(question: Question): Promise<Value> {
    try {
      if (!this.thread?.isUsable) throw new InputError('no pipeline uses it');
      return await this.thread.ask(question);
    } catch (error) {
      const message = `radio "${this.name}": ${messageOf(error)}`;
      throw error instanceof InputError ? new InputError(message) : new Error(message, { cause: error });
    }
  }

  private runningThread(): DeviceThread {
    if (this.thread?.isUsable) return this.thread;
    const { description, policy } = this;
    return (this.thread = new DeviceThread(
      { description, policy },
      { onStatus: (status) => (this.latest = status), onNotice: (notice) => this.emit('notice', notice) },
    ));
  }
}
