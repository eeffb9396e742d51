import { InputError } from '../../support/errors.js';
import { DEVICE_FUNCTIONS, type DeviceFunction } from './declarations.js';
import { soapyLibrary, type Pointer } from './library.js';
import type { FoundRadio, Range } from './status.js';

/** An open device that no other radio of this process has. Every failed call throws. */
export class SoapyDevice {
  readonly pointer: Pointer;
  readonly serial?: string;
  private readonly library = soapyLibrary();

  constructor(driver: string, given: Readonly<Record<string, string>>) {
    const { library } = this;
    this.serial = onlyOne(library.enumerate(driver, given), driver, given).serial || undefined;
    this.pointer = library.withKwargs({ ...given, driver }, (kwargs) =>
      library.call('SoapySDRDevice_make', kwargs),
    );
    library.checkLastCall('opening the device');
    if (library.shim.func('bool wl_radio_claim(SoapySDRDevice *)')(this.pointer)) return;
    library.call('SoapySDRDevice_unmake', this.pointer);
    throw new InputError('another radio has this device open; one radio can both receive and transmit');
  }

  call<Result = void>(name: DeviceFunction, ...values: unknown[]): Result {
    const { library } = this;
    const result = library.call<Result>(`SoapySDRDevice_${name}`, this.pointer, ...values);
    library.checkLastCall(name);
    if (DEVICE_FUNCTIONS[name][0] !== 'int' || result === 0) return result;
    throw new Error(`${name} failed: ${library.call<string>('SoapySDR_errToStr', result)}`);
  }

  /** For a function whose last parameter is a set of arguments. */
  callWith<Result = void>(
    name: DeviceFunction,
    values: unknown[],
    given: Readonly<Record<string, string>>,
  ): Result {
    return this.library.withKwargs(given, (kwargs) => this.call(name, ...values, kwargs));
  }

  strings(name: DeviceFunction, ...values: unknown[]): string[] {
    const length = [0];
    return this.library.takeStrings(this.call(name, ...values, length), length[0]);
  }

  ranges(name: DeviceFunction, ...values: unknown[]): Range[] {
    const length = [0];
    return this.library.takeRanges(this.call(name, ...values, length), length[0]);
  }

  readClockNs(): bigint {
    return BigInt(this.call<number | bigint>('getHardwareTime', ''));
  }

  close(): void {
    this.library.shim.func('void wl_radio_release(SoapySDRDevice *)')(this.pointer);
    this.library.call('SoapySDRDevice_unmake', this.pointer);
  }
}

/** For a call that some drivers fail and that nothing depends on. */
export function tolerating<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** SoapySDR would take the first, and so might transmit from the wrong antenna. */
function onlyOne(
  found: FoundRadio[],
  driver: string,
  { serial, remote, 'remote:driver': remoteDriver }: Readonly<Record<string, string>>,
): FoundRadio {
  if (found.length === 1) return found[0];
  if (found.length > 1) {
    const serials = found.map((radio) => radio.serial ?? radio.label).join(', ');
    throw new InputError(`${found.length} ${driver} devices match; choose one by its serial: ${serials}`);
  }
  const which = serial === undefined ? '' : ` with the serial ${serial}`;
  if (driver === 'remote') {
    throw new Error(
      `no ${remoteDriver} device${which} was found at ${remote}; check that SoapySDRServer runs there, and has the radio`,
    );
  }
  throw new Error(`no ${driver} device${which} was found; check its cable, and run "waveloom doctor"`);
}
