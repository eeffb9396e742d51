// What a ZeroMQ block and the thread of its socket share.
import type { MetersHandle } from '../stream/meters.js';
import type { StreamProperties } from '../stream/ports.js';
import type { RingHandle } from '../stream/ring.js';
import type { Endpoint } from '../support/endpoint.js';
import type { LinkFormat } from './message.js';

interface LinkEnd {
  readonly endpoint: Endpoint;
  readonly bind: boolean;
  readonly format: LinkFormat;
  readonly stream: StreamProperties;
}

export interface SendingEnd extends LinkEnd {
  readonly socket: 'pub' | 'push';
  readonly framing: 'waveloom' | 'raw';
  readonly paddingSamples: number;
}

export interface ReceivingEnd extends LinkEnd {
  readonly socket: 'sub' | 'pull';
}

export const PEER_GAUGES = { peers: 'Peers that are connected' } as const;
const PEER_COUNTERS = { disconnects: 'Connections that ended' } as const;
export type PeerMeter = keyof typeof PEER_GAUGES | keyof typeof PEER_COUNTERS;

export const SENDER_COUNTERS = {
  ...PEER_COUNTERS,
  unheardSamples: 'Samples that were published while no peer was connected',
  clippedSamples: 'Samples beyond the range of cs16',
} as const;

export const RECEIVER_COUNTERS = {
  ...PEER_COUNTERS,
  lostSamples: 'Samples that a Waveloom sender sent and that did not arrive',
  skippedSamples: 'Samples that its stream had carried before this source joined it',
  restarts: 'Times that a Waveloom sender began a new stream',
} as const;

export interface SocketAssignment {
  readonly end: SendingEnd | ReceivingEnd;
  /** Between the block and the thread. */
  readonly ring: RingHandle<'samples'>;
  readonly meters: MetersHandle;
}

/** From the thread. Any message to it stops it. */
export type SocketReport = { readonly kind: 'open' } | { readonly kind: 'failed'; readonly message: string };
