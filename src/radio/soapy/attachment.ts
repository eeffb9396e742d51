import { InputError, messageOf } from '../../support/errors.js';
import { formatFrequency } from '../../support/frequency.js';
import type { HardwareRadioDescription } from './description.js';
import { openRadio, type OpenRadio } from './open-radio.js';
import { isSameRate } from './rates.js';
import type { Reporter } from './reporter.js';

const REOPEN_INTERVAL_MS = 500;

/** The hold on a device: closed, open, or lost and looked for. It reports each change. */
export class Attachment {
  /** Absent unless it is open. */
  radio?: OpenRadio;
  private loss?: { readonly nominalRateHz: number; readonly retryMs: number; readonly obstacle?: string };

  /** `stopPumps` is called before the device is closed, for whatever reason. */
  constructor(
    private readonly reporter: Reporter,
    private readonly stopPumps: () => void,
  ) {}

  get isLost(): boolean {
    return this.loss !== undefined;
  }

  requireRadio(): OpenRadio {
    if (this.radio) return this.radio;
    throw this.loss ? new Error('the device is lost') : new InputError('no pipeline uses it');
  }

  open(description: HardwareRadioDescription): OpenRadio {
    const radio = (this.radio = openRadio(description));
    this.reporter.update({ state: 'open', device: radio.status });
    const { hardware, serial } = radio.status;
    const rate = formatFrequency(radio.nominalRateHz, 'S/s');
    this.reporter.notify('opened', `is open: ${hardware}${serial ? `, serial ${serial},` : ''} at ${rate}`);
    return radio;
  }

  lose(reason: string): void {
    const { nominalRateHz } = this.requireRadio();
    // Told first, since a driver without its device may be slow to let go.
    this.reporter.update({ state: 'lost' });
    this.reporter.notify('lost', `is lost, and will be reopened when it returns: ${reason}`);
    this.letGo();
    this.loss = { nominalRateHz, retryMs: performance.now() + REOPEN_INTERVAL_MS };
  }

  /** Tries a lost device again if it is time to. It counts as back only if `resume` succeeds too. */
  reopenIfDue(description: HardwareRadioDescription, resume: (radio: OpenRadio) => void): void {
    const { loss, reporter } = this;
    if (!loss || performance.now() < loss.retryMs) return;
    try {
      // By its serial, so that another device of the kind does not take its place.
      this.radio = openRadio({
        ...description,
        serial: description.serial ?? reporter.status.device?.serial,
      });
      if (!isSameRate(this.radio.nominalRateHz, loss.nominalRateHz)) throw new Error('it took another rate');
      resume(this.radio);
      this.loss = undefined;
      reporter.update({ state: 'open', device: this.radio.status });
      reporter.notify('reopened', 'is back, with its settings');
    } catch (error) {
      this.letGo();
      const obstacle = messageOf(error);
      if (obstacle !== loss.obstacle) reporter.notify('warning', `cannot be reopened yet: ${obstacle}`);
      this.loss = { ...loss, obstacle, retryMs: performance.now() + REOPEN_INTERVAL_MS };
    }
  }

  close(): void {
    const { reporter } = this;
    if (reporter.status.state === 'closed') return;
    this.letGo();
    this.loss = undefined;
    reporter.faults.summarise();
    reporter.passDriverWarnings();
    reporter.update({ state: 'closed' });
  }

  private letGo(): void {
    this.stopPumps();
    this.radio?.device.close();
    this.radio = undefined;
  }
}
