// What a description of a radio would put on the air.
import type { Band } from '../../measure/bandwidth.js';
import type { Emission } from '../transmit-policy.js';
import type { Direction, HardwareRadioDescription } from './description.js';
import { totalGainDb, type Gains } from './gains.js';

export function frequencyOf(description: HardwareRadioDescription, direction: Direction): number {
  return description[direction].frequencyHz ?? description.frequencyHz;
}

/** The band takes in the oscillator, which leaks to the antenna wherever the tuning offset puts it. */
export function emissionOf(
  { tuningOffsetHz }: HardwareRadioDescription,
  { lowerHz, upperHz }: Band,
  { frequencyHz, gainsDb }: { frequencyHz: number; gainsDb: Gains },
): Emission {
  return {
    lowHz: frequencyHz + Math.min(lowerHz, tuningOffsetHz),
    highHz: frequencyHz + Math.max(upperHz, tuningOffsetHz),
    gainDb: totalGainDb(gainsDb),
  };
}

/** As far as can be told without opening the device. */
export function describedEmission(description: HardwareRadioDescription, band: Band): Emission {
  const { gainDb = 0, gainsDb = {} } = description.transmit;
  const frequencyHz = frequencyOf(description, 'transmit');
  const emission = emissionOf(description, band, { frequencyHz, gainsDb });
  return { ...emission, gainDb: emission.gainDb + gainDb };
}
