import { Type, type Static } from '../support/bundled/typebox.js';
import { InputError } from '../support/errors.js';
import { formatFrequency } from '../support/frequency.js';
import { quote } from '../support/names.js';
import { Choice, Hertz, Settings } from '../support/schema.js';
import { isFcMixed } from '../waveforms/fc-mixed/index.js';
import type { AnyWaveform } from '../waveforms/registry.js';
import type { BareWaveform, Waveform } from '../waveforms/waveform.js';
import { ALL_MCS, parseMcs, type Mcs } from './mcs.js';

const DEFAULT_OFFSET_SUBCARRIERS = 8;
const MAX_SEARCH_STEPS = 512;

export const LinkSettings = Settings({
  maxFrequencyOffsetHz: Type.Optional(
    Hertz({
      minimum: 0,
      description: 'How far off frequency the receiver looks for frames. By default, 8 subcarriers.',
    }),
  ),
  subbandMcs: Type.Optional(
    Type.Record(Type.String(), Choice(ALL_MCS.map(({ name }) => name)), {
      description: 'By name, the subbands that always send with one MCS.',
    }),
  ),
});
export type LinkSettings = Static<typeof LinkSettings>;

/** What both ends of a link must be given. Everything else travels in the frame. */
export interface AnyLinkProfile {
  readonly waveform: AnyWaveform;
  readonly link: LinkSettings;
}

/** The same for a single stream of frames. */
export interface LinkProfile extends AnyLinkProfile {
  readonly waveform: Waveform;
}

/** Whether a waveform carries one stream of the frames of docs/frame.md. */
export function isFramed(waveform: BareWaveform): waveform is Waveform {
  return 'preamble' in waveform;
}

/** The streams of frames: one for each subband, as it would be with no neighbours, or else the profile itself. */
export function singleProfiles({ waveform, link }: AnyLinkProfile): LinkProfile[] {
  const waveforms = isFcMixed(waveform) ? waveform.subbands.map(({ alone }) => alone) : [waveform];
  return waveforms.filter(isFramed).map((one) => ({ waveform: one, link }));
}

export function mcsOfSubband({ subbandMcs = {} }: LinkSettings, name: string): Mcs | undefined {
  return Object.hasOwn(subbandMcs, name) ? parseMcs(subbandMcs[name]) : undefined;
}

/** Refuses settings that do not suit the waveform, before a transmitter or receiver is made. */
export function checkFramedProfile(profile: AnyLinkProfile): void {
  const { waveform, link } = profile;
  singleProfiles(profile).forEach(offsetSearchSteps);
  const names = isFcMixed(waveform) ? waveform.subbands.map(({ name }) => name) : [];
  const unknown = Object.keys(link.subbandMcs ?? {}).find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new InputError(`link.subbandMcs names ${quote(unknown)}, which is no subband`);
}

/** The profile of the signal that the receiver works on: behind the front end, if there is one. */
export function receivedProfile({ waveform, link }: LinkProfile): LinkProfile {
  return { waveform: waveform.frontEnd?.waveform ?? waveform, link };
}

/** How far the search for a frame's frequency goes on either side, in whole turns per lag of the preamble. */
export function offsetSearchSteps(profile: LinkProfile): number {
  const { waveform, link } = receivedProfile(profile);
  const { sampleRateHz, occupiedBandwidthHz, symbolBins, preamble } = waveform;
  const stepHz = sampleRateHz / preamble.repeat.lagSamples;
  const limitHz = Math.min(sampleRateHz / 4, MAX_SEARCH_STEPS * stepHz);
  const spacingHz = occupiedBandwidthHz / new Set(symbolBins).size;
  const maxOffsetHz = link.maxFrequencyOffsetHz ?? Math.min(limitHz, DEFAULT_OFFSET_SUBCARRIERS * spacingHz);
  if (maxOffsetHz > limitHz) {
    throw new InputError(
      `link.maxFrequencyOffsetHz can be at most ${formatFrequency(limitHz)} with this waveform`,
    );
  }
  return Math.ceil(maxOffsetHz / stepHz);
}
