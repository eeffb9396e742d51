// The program of the thread that serves one ZeroMQ socket.
import { setTimeout as delay } from 'node:timers/promises';
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import type { Socket } from 'zeromq';
import { Doorbell, type DoorbellHandle } from '../stream/doorbell.js';
import { Meters } from '../stream/meters.js';
import { RingReader } from '../stream/ring-reader.js';
import { RingWriter } from '../stream/ring-writer.js';
import { messageOf } from '../support/errors.js';
import { IncomingStream } from './incoming.js';
import { OutgoingStream } from './outgoing.js';
import type { ReceivingEnd, SendingEnd, SocketAssignment, SocketReport } from './protocol.js';
import { attach, createReceiver, createSender } from './socket.js';

const FAREWELL_MS = 100;

const port = parentPort as MessagePort;
const { end, ring, meters: metersHandle } = workerData as SocketAssignment;
const meters = new Meters(metersHandle);
let opened: Socket | undefined;

function report(message: SocketReport): void {
  port.postMessage(message);
}

async function open<Kind extends Socket>(socket: Kind): Promise<Kind> {
  await attach((opened = socket), end, meters);
  report({ kind: 'open' });
  return socket;
}

async function send(sending: SendingEnd): Promise<void> {
  const socket = await open(createSender(sending));
  const doorbell = new Doorbell(ring.readerDoorbells[0]);
  const input = new RingReader({ ring, slot: 0 });
  const stream = new OutgoingStream(sending, meters);
  for (doorbell.listen(); !input.ended; doorbell.listen()) {
    const frames = stream.next(input);
    await (frames ? socket.send(frames) : doorbell.waitAsync());
  }
  // ZeroMQ never says that a message has arrived, so the last ones are safe only once the peers have left.
  socket.sendTimeout = FAREWELL_MS;
  do {
    const frames = stream.last();
    if (frames) await socket.send(frames).catch(() => undefined);
    await delay(FAREWELL_MS);
  } while (meters.get('peers') > 0 && !socket.closed);
  input.close();
}

async function receive(receiving: ReceivingEnd): Promise<void> {
  const socket = await open(createReceiver(receiving));
  const doorbell = new Doorbell(ring.writerDoorbell as DoorbellHandle);
  const output = new RingWriter(ring);
  const stream = new IncomingStream(receiving, meters);
  socket.events.on('disconnect', () => stream.noteDisconnect());
  while (!stream.ended) {
    const writing = stream.unpack(await socket.receive(), output);
    for (doorbell.listen(); !writing.next().done; doorbell.listen()) await doorbell.waitAsync();
  }
  output.end();
}

const stopped = new Promise((resolve) => port.once('message', resolve));
try {
  await Promise.race(['framing' in end ? send(end) : receive(end), stopped]);
} catch (error) {
  report({ kind: 'failed', message: messageOf(error) });
}
opened?.close();
port.close();
