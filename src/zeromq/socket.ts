import { lookup } from 'node:dns/promises';
import { isIPv6 } from 'node:net';
import { Publisher, Pull, Push, Subscriber, type Socket } from 'zeromq';
import type { Meters } from '../stream/meters.js';
import { messageOf } from '../support/errors.js';
import type { PeerMeter, ReceivingEnd, SendingEnd } from './protocol.js';

const MAX_MESSAGE_BYTES = 16 << 20;
/** What a publisher holds for each slow subscriber before it drops: a quarter of a second at 30.72 MS/s. */
const PUBLISHED_MESSAGES = 1024;
const QUEUED_MESSAGES = 16;
const SILENCE_MS = 5000;

/**
 * TCP's own probes find a cut link, within `SILENCE_MS`. ZeroMQ's heartbeats would not do: they queue behind the
 * samples, and so take a reader that is merely slow for dead.
 */
const OPTIONS = {
  linger: 0,
  maxMessageSize: MAX_MESSAGE_BYTES,
  connectTimeout: 1000,
  tcpKeepalive: 1,
  tcpKeepaliveIdle: 2,
  tcpKeepaliveInterval: 1,
  tcpKeepaliveCount: 3,
};

export function createSender({ socket }: SendingEnd): Publisher | Push {
  if (socket === 'push') return new Push({ ...OPTIONS, sendHighWaterMark: QUEUED_MESSAGES, immediate: true });
  // Probes are not sent while data waits. A publisher owes its peers nothing, so it gives up on that too.
  const limits = { sendHighWaterMark: PUBLISHED_MESSAGES, tcpMaxRetransmitTimeout: SILENCE_MS };
  return new Publisher({ ...OPTIONS, ...limits });
}

export function createReceiver({ socket }: ReceivingEnd): Subscriber | Pull {
  const options = { ...OPTIONS, receiveHighWaterMark: QUEUED_MESSAGES };
  if (socket === 'pull') return new Pull(options);
  const subscriber = new Subscriber(options);
  subscriber.subscribe();
  return subscriber;
}

/** Binds, or starts to connect, which ZeroMQ goes on trying for as long as the socket is open. */
export async function attach(
  socket: Socket,
  { endpoint: { host, port }, bind }: SendingEnd | ReceivingEnd,
  meters: Meters<PeerMeter>,
): Promise<void> {
  meters.set('peers', 0);
  for (const type of ['accept', 'connect'] as const) socket.events.on(type, () => meters.add('peers'));
  socket.events.on('disconnect', () => {
    meters.add('peers', -1);
    meters.add('disconnects');
  });
  try {
    // ZeroMQ looks a name up each time that it connects, but binds only to an address.
    const address =
      bind && host !== '*' ? (await lookup(host, { family: isIPv6(host) ? 6 : 4 })).address : host;
    socket.ipv6 = isIPv6(address);
    const url = `tcp://${socket.ipv6 ? `[${address}]` : address}:${port}`;
    if (bind) await socket.bind(url);
    else socket.connect(url);
  } catch (error) {
    const purpose = bind ? 'listen on' : 'connect to';
    throw new Error(`cannot ${purpose} ${host}:${port}: ${messageOf(error)}`, { cause: error });
  }
}
