import { DEFAULT_MCS_NAME, parseMcs } from '../link/mcs.js';
import { linkOf, type Link } from '../link/packet-link.js';
import { requireBytes, requireComplex, requireFunction } from '../support/arguments.js';
import { InputError } from '../support/errors.js';
import { isUnframed } from '../waveforms/unframed.js';
import { profileBehind, type Profile } from './profile.js';
import type { ChunkListener } from './chunk-listener.js';

export interface Transmitter {
  /** Sends one packet of 1 byte to 64 KiB. `mcs` is a name such as `16qam-1/2`, and by default `qpsk-1/2`. */
  send(payload: Uint8Array, mcs?: string): void;
  /** Gives whatever is still held back. */
  flush(): void;
}

export interface Packet {
  readonly payload: Uint8Array;
  /** The transmitter's count of its packets, which wraps. */
  readonly sequence: number;
  readonly mcs: string;
  readonly snrDb: number;
  readonly cfoHz: number;
  /** Where its frame began among the samples pushed. */
  readonly startSample: number;
}

export interface ReceiverStatistics {
  readonly packets: number;
  /** Frames with a good header whose payload was damaged or cut short. */
  readonly crcErrors: number;
  /** Preambles that no readable header followed. */
  readonly headerErrors: number;
  /** Frames of a version or an MCS that this release does not know. */
  readonly unknownFrames: number;
}

export interface Receiver {
  readonly statistics: ReceiverStatistics;
  push(samples: Float32Array): void;
  /** Ends the stream, or marks a gap in it: delivers what still can be, and gives up a frame that cannot. */
  flush(): void;
}

/** Packets to samples. */
export function createTransmitter(profile: Profile, onSamples: ChunkListener): Transmitter {
  requireFunction('onSamples', onSamples);
  const transmitter = linkBehind(profile).createTransmitter();
  return {
    send(payload, mcs = DEFAULT_MCS_NAME) {
      requireBytes('payload', payload);
      transmitter.transmit(payload, parseMcs(String(mcs)), onSamples);
    },
    flush: () => transmitter.drain(onSamples),
  };
}

/** Samples to checked packets. It needs to know nothing but the profile. */
export function createReceiver(profile: Profile, onPacket: (packet: Packet) => void): Receiver {
  requireFunction('onPacket', onPacket);
  const receiver = linkBehind(profile).createReceiver(
    ({ payload, sequence, mcs, snrDb, cfoHz, startSample }) =>
      onPacket({ payload, sequence, mcs: mcs.name, snrDb, cfoHz, startSample }),
  );
  return {
    get statistics() {
      const { packets, crcErrors, headerErrors, unknownFrames } = receiver.statistics;
      return { packets, crcErrors, headerErrors, unknownFrames };
    },
    push(samples) {
      requireComplex('samples', samples);
      receiver.push(samples);
    },
    flush: () => receiver.flush(),
  };
}

function linkBehind(profile: Profile): Link {
  const { waveform, link } = profileBehind(profile);
  if (isUnframed(waveform)) throw new InputError(`${profile.name} carries no packets, only symbols`);
  return linkOf({ waveform, link });
}
