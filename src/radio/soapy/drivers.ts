// What some drivers do, or fail to do, without saying so through SoapySDR.
import { InputError } from '../../support/errors.js';
import type { Direction, HardwareRadioDescription } from './description.js';
import type { PathCapabilities, Range } from './status.js';

export interface DriverTraits {
  /** What the device is really rated for, where the driver claims more or less. */
  readonly ratings?: Readonly<Record<Direction, Partial<PathCapabilities>>>;
  /** The gains of stages that the description leaves alone. */
  readonly receiveGainsDb?: Readonly<Record<string, number>>;
  /** When the rate is ours to choose, it is a multiple of the one wanted, and no lower than this. */
  readonly preferredLowestRateHz?: number;
  /** The rate is a master clock divided by a whole number. */
  readonly dividesMasterClock?: boolean;
  /** The device can shift a signal away from its oscillator by itself. */
  readonly offsetsTuning?: boolean;
  /** The filter has only the widths listed, but the driver echoes any other. */
  readonly echoesBandwidth?: boolean;
  readonly biasSetting?: string;
  /** The amplifier and the bias-tee turn off whenever streaming stops, and can be set only once it runs. */
  readonly forgetsWhenIdle?: boolean;
  /**
   * The driver knows no bursts and sends only whole transfers. It queues `buffers` of them unless the stream
   * argument of that name says otherwise, and `beyond` more lie between it and the antenna.
   */
  readonly queue?: { readonly buffers: number; readonly beyond: number };
}

const range = (minimum: number, maximum: number, step = 0): Range => ({ minimum, maximum, step });

const HACKRF_RATINGS = { frequenciesHz: [range(1e6, 6e9)], sampleRatesHz: [range(2e6, 20e6)] };
const HACKRF_AMPLIFIER = range(0, 14, 14);

const TRAITS = new Map<string, DriverTraits>(
  Object.entries({
    hackrf: {
      ratings: {
        receive: {
          ...HACKRF_RATINGS,
          gainsDb: { LNA: range(0, 40, 8), VGA: range(0, 62, 2), AMP: HACKRF_AMPLIFIER },
        },
        transmit: { ...HACKRF_RATINGS, gainsDb: { VGA: range(0, 47, 1), AMP: HACKRF_AMPLIFIER } },
      },
      receiveGainsDb: { LNA: 16, VGA: 16 },
      // Its filters let aliases through below this.
      preferredLowestRateHz: 8e6,
      echoesBandwidth: true,
      biasSetting: 'bias_tx',
      forgetsWhenIdle: true,
      queue: { buffers: 15, beyond: 5 },
    },
    uhd: { dividesMasterClock: true, offsetsTuning: true },
    rtlsdr: { biasSetting: 'biastee' },
  }),
);

const USB_USRP_TYPES = ['b200', 'b100', 'usrp1'];
const HACKRF_SERIAL_DIGITS = 32;

/** The driver that has the device, on whichever host. */
function deviceDriverOf({ driver, arguments: given }: HardwareRadioDescription): string {
  return driver === 'remote' ? given['remote:driver'] : driver;
}

export function traitsOf(description: HardwareRadioDescription): DriverTraits {
  return TRAITS.get(deviceDriverOf(description)) ?? {};
}

/** SoapyRemote hides the size of the driver's transfers, so the end of a burst would stay in its queue. */
export function requireTransmitter(description: HardwareRadioDescription): void {
  if (description.driver !== 'remote' || !traitsOf(description).queue) return;
  throw new InputError(
    `${deviceDriverOf(description)} cannot transmit through SoapyRemote; run Waveloom on the radio's host`,
  );
}

/** The arguments that open the device. It throws if they would make the driver search the network. */
export function deviceArguments(description: HardwareRadioDescription): Record<string, string> {
  const { driver, serial = description.arguments.serial, arguments: given } = description;
  if (driver === 'remote' && !(given.remote && given['remote:driver'])) {
    throw new InputError(
      'remote would search the whole network; give the arguments remote and remote:driver',
    );
  }
  const deviceDriver = deviceDriverOf(description);
  // SoapyRemote passes the other arguments on as they are, but keeps a plain type to itself.
  const prefix = driver === 'remote' ? 'remote:' : '';
  const isAddressed = ['addr', 'resource'].some((key) => given[key] || given[prefix + key]);
  if (deviceDriver === 'uhd' && !isAddressed && !USB_USRP_TYPES.includes(given[`${prefix}type`])) {
    throw new InputError(
      `uhd would search the whole network; give the argument ${prefix}type=b200 for a B2xx, or addr with its address`,
    );
  }
  if (serial === undefined) return given;
  return {
    ...given,
    serial: deviceDriver === 'hackrf' ? serial.toLowerCase().padStart(HACKRF_SERIAL_DIGITS, '0') : serial,
  };
}
