// Parsers for the values of the radio flags.
import type { Tuning } from '../../radio/soapy/description.js';
import { InputError } from '../../support/errors.js';
import { parseFrequencyHz } from '../../support/frequency.js';
import { quote } from '../../support/names.js';
import { parsePairs } from '../arguments.js';

/** A radio as SoapySDR's own tools name it: `driver=hackrf,serial=...`. */
export interface DeviceArguments {
  readonly driver: string;
  readonly [key: string]: string;
}

export type Gains = Pick<Tuning, 'gainDb' | 'gainsDb'>;

export interface Band {
  readonly lowHz: number;
  readonly highHz: number;
}

export function parseDeviceArguments(text: string): DeviceArguments {
  const { driver, ...others } = parsePairs(text.split(','), 'driver=hackrf');
  if (!driver) throw new InputError('it must name a driver, as in driver=hackrf (see "waveloom doctor")');
  return { driver, ...others };
}

/** Reads `30`, `LNA=16,VGA=20` or both, as in `30,AMP=14`. */
export function parseGains(text: string): Gains {
  const parts = text.split(',');
  const overall = parts[0].includes('=') ? undefined : parts.shift();
  const stages = Object.entries(parsePairs(parts, 'LNA=16'));
  return {
    ...(overall !== undefined && { gainDb: parseDecibels(overall) }),
    ...(stages.length > 0 && {
      gainsDb: Object.fromEntries(stages.map(([stage, gain]) => [stage, parseDecibels(gain)])),
    }),
  };
}

export function parseBand(text: string): Band {
  const edges = text.split(':');
  if (edges.length !== 2) throw new InputError('write the band as LO:HI, such as 902M:928M');
  const [lowHz, highHz] = edges.map(parseFrequencyHz);
  if (lowHz < 0 || lowHz >= highHz) throw new InputError('the band must rise from LO to HI, above 0 Hz');
  return { lowHz, highHz };
}

function parseDecibels(text: string): number {
  const gainDb = text.trim() === '' ? NaN : Number(text);
  if (!Number.isFinite(gainDb)) throw new InputError(`${quote(text)} is not a gain in dB`);
  return gainDb;
}
