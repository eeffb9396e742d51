import { MAX_PAYLOAD_BYTES } from '../../coding/transport-block.js';
import { requireInteger } from '../../support/errors.js';
import { ALL_MCS, type Mcs } from '../mcs.js';

const FRAME_VERSION = 1;
export const HEADER_BYTES = 6;
/** Sequence numbers count modulo this. */
export const SEQUENCE_PERIOD = 65536;

export interface FrameHeader {
  readonly mcs: Mcs;
  readonly payloadBytes: number;
  readonly sequence: number;
}

export function requirePacketLength(payload: Uint8Array): void {
  requireInteger('the length of a packet in bytes', payload.length, 1, MAX_PAYLOAD_BYTES);
}

/** The layout is in docs/frame.md. */
export function encodeHeader({ mcs, payloadBytes, sequence }: FrameHeader): Uint8Array {
  const length = payloadBytes - 1;
  return Uint8Array.of(FRAME_VERSION << 4, mcs.id, length >> 8, length, sequence >> 8, sequence);
}

/** Undefined for a version or an MCS that this release does not know. */
export function decodeHeader(bytes: Uint8Array): FrameHeader | undefined {
  const mcs = ALL_MCS.find(({ id }) => id === bytes[1]);
  if (bytes[0] >> 4 !== FRAME_VERSION || !mcs) return undefined;
  return { mcs, payloadBytes: 256 * bytes[2] + bytes[3] + 1, sequence: 256 * bytes[4] + bytes[5] };
}
