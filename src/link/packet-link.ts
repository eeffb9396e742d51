// The two ends of a link for any profile. This is the one place that knows the kinds of link apart.
import { latencySeconds } from '../measure/latency.js';
import type { TObject } from '../support/bundled/typebox.js';
import { isFcMixed } from '../waveforms/fc-mixed/index.js';
import { isNbiot, type NbiotWaveform } from '../waveforms/nbiot/index.js';
import type { BareWaveform } from '../waveforms/waveform.js';
import type { Mcs } from './mcs.js';
import { linkGrant, NbiotLinkSettings } from './nbiot/link-grant.js';
import { NbiotReceiver } from './nbiot/receiver.js';
import { NbiotTransmitter } from './nbiot/transmitter.js';
import { LinkReceiver, type CellListener, type LinkStatistics, type ReceivedPacket } from './receiver.js';
import { checkFramedProfile, LinkSettings, singleProfiles, type AnyLinkProfile } from './settings.js';
import { GatheringReceiver, SpreadingTransmitter } from './subbands/spreading.js';
import { LinkTransmitter } from './transmitter.js';

export interface PacketTransmitter {
  /** Whether it takes a packet now. With subbands, it does while earlier frames are still going out. */
  readonly ready: boolean;
  /** Whether there are samples to read. */
  readonly busy: boolean;
  /** Takes a copy of `payload`. */
  send(payload: Uint8Array, mcs: Mcs): void;
  /** Writes the next samples and returns their number. */
  read(output: Float32Array): number;
  /** Sends, and reads until it is ready again. The samples given to `emit` are valid only during the call. */
  transmit(payload: Uint8Array, mcs: Mcs, emit: (samples: Float32Array) => void): void;
  /** Reads all that is left. */
  drain(emit: (samples: Float32Array) => void): void;
}

export interface PacketReceiver {
  readonly statistics: LinkStatistics;
  push(samples: Float32Array): void;
  /** Ends the stream, or marks a gap in it: delivers what can still be, and gives up a frame that cannot. */
  flush(): void;
  /** Shows the equalised cells of payloads, good or bad, from now on. */
  watchCells(listener: CellListener): void;
  /** Shows the cells of good payloads beside those that were sent, from now on. */
  watchErrors?(listener: (received: Float32Array, sent: Float32Array) => void): void;
}

type PacketListener = (packet: ReceivedPacket) => void;

export interface Link {
  /** Whether the MCS that a packet is sent with counts. If not, the profile fixes it. */
  readonly followsMcs: boolean;
  /** A pause over which a frame meets the receiver's search in every way that matters. */
  readonly searchSamples: number;
  /** From a block's symbols entering the modulator to the receiver having all of it. */
  latencySeconds(): number;
  createTransmitter(): PacketTransmitter;
  createReceiver(deliver: PacketListener, inspectDamaged?: PacketListener): PacketReceiver;
}

/** The schema of the `link` of a profile with this waveform. */
export function linkSettingsFor(waveform: BareWaveform): TObject {
  return isNbiot(waveform) ? NbiotLinkSettings : LinkSettings;
}

/** Refuses settings that do not suit the waveform. */
export function linkOf(profile: AnyLinkProfile): Link {
  const waveform: BareWaveform = profile.waveform;
  return isNbiot(waveform) ? nbiotLink(waveform, profile.link as NbiotLinkSettings) : framedLink(profile);
}

export function createTransmitter(profile: AnyLinkProfile): PacketTransmitter {
  return linkOf(profile).createTransmitter();
}

/** With `inspectDamaged`, frames that fail their CRC are decoded to the end and shown to it, where a link can. */
export function createReceiver(
  profile: AnyLinkProfile,
  deliver: PacketListener,
  inspectDamaged?: PacketListener,
): PacketReceiver {
  return linkOf(profile).createReceiver(deliver, inspectDamaged);
}

/** Frames on one waveform, or on several subbands that share the packets. */
function framedLink(profile: AnyLinkProfile): Link {
  checkFramedProfile(profile);
  const { waveform, link } = profile;
  const singles = singleProfiles(profile);
  const [single] = singles;
  return {
    followsMcs: true,
    searchSamples: 2 * single.waveform.preamble.repeat.lagSamples,
    latencySeconds: () => Math.max(...singles.map((one) => latencySeconds(one.waveform))),
    createTransmitter: () =>
      isFcMixed(waveform) ? new SpreadingTransmitter(waveform, link) : new LinkTransmitter(single),
    createReceiver: (deliver, inspectDamaged) =>
      isFcMixed(waveform)
        ? new GatheringReceiver(waveform, link, deliver, inspectDamaged)
        : new LinkReceiver(single, deliver, inspectDamaged),
  };
}

function nbiotLink(waveform: NbiotWaveform, settings: NbiotLinkSettings): Link {
  const { grid, delaySamples, sampleRateHz } = waveform;
  const grant = linkGrant(waveform, settings);
  return {
    followsMcs: false,
    searchSamples: 2 * grid.slotSamples,
    latencySeconds: () => (delaySamples + grid.prefixOf(0) / 2 + grid.fftSize) / sampleRateHz,
    createTransmitter: () => new NbiotTransmitter(waveform, grant),
    createReceiver: (deliver) => new NbiotReceiver(waveform, grant, deliver),
  };
}
