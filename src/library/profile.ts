import { loadBareProfile, type BareProfile } from '../config/profiles.js';
import { wrongArgument } from '../support/arguments.js';

/** A waveform with all of its parameters, and the link over it. */
export interface Profile {
  readonly name: string;
  readonly description: string;
  readonly sampleRateHz: number;
  /** The allocated subcarriers times their spacing. */
  readonly occupiedBandwidthHz: number;
  /** The symbols that are modulated together: in OFDM, one for each subcarrier. */
  readonly symbolsPerBlock: number;
  /** How long the transmit filter delays the first block. */
  readonly delaySamples: number;
  /** The amplitude of the subcarrier that a symbol of 1 makes. */
  readonly gain: number;
}

const LOADED = new WeakMap<Profile, BareProfile>();

/** A built-in profile by its name, or a YAML file by its path. */
export function loadProfile(nameOrPath: string): Profile {
  if (typeof nameOrPath !== 'string') throw wrongArgument('nameOrPath', 'text', nameOrPath);
  const loaded = loadBareProfile(nameOrPath);
  const { name, description } = loaded;
  const { sampleRateHz, occupiedBandwidthHz, symbolsPerBlock, delaySamples, gain } = loaded.waveform;
  const facts = { sampleRateHz, occupiedBandwidthHz, symbolsPerBlock, delaySamples, gain };
  const profile = Object.freeze({ name, description, ...facts });
  LOADED.set(profile, loaded);
  return profile;
}

/** What users are not shown, so that it stays free to change. */
export function profileBehind(profile: Profile): BareProfile {
  const loaded = LOADED.get(profile);
  if (!loaded) throw wrongArgument('profile', 'what loadProfile gave', profile);
  return loaded;
}
