// The program of a simulated radio's thread: it keeps the air in step with the clock.
import { parentPort, receiveMessageOnPort, workerData, type MessagePort } from 'node:worker_threads';
import { activeKernelLibrary } from '../../native/kernel.js';
import { Doorbell } from '../../stream/doorbell.js';
import { Pacer } from '../../stream/pacer.js';
import type { AirAssignment, AirReport, AirRequest } from './air-protocol.js';
import { Air } from './air.js';
import { createCollector } from './collector.js';

const TICK_MS = 1;
/** Catching up empties and fills rings at once, so it must take less than a transmitter's cushion. */
const MAX_LAG_MS = 80;
/** A collection stops the air for a few milliseconds, so one serves for all the streams that end together. */
const COLLECTION_DELAY_MS = 1000;

// Loading the kernels takes a while, which must not fall inside a live stream.
activeKernelLibrary();

const { description, doorbell: doorbellHandle } = workerData as AirAssignment;
const port = parentPort as MessagePort;
const doorbell = new Doorbell(doorbellHandle);
const alarmClock = new Int32Array(new SharedArrayBuffer(4));
const air = new Air(description);
const tickSamples = Math.ceil((description.sampleRateHz * TICK_MS) / 1000);
const report = (message: AirReport): void => port.postMessage(message);
const collectGarbage = createCollector();
let collectionMs = Infinity;

function reportEnd(stream: number): void {
  report({ kind: 'ended', stream });
  collectionMs = Math.min(collectionMs, performance.now() + COLLECTION_DELAY_MS);
}

/** False when the thread is to exit. */
function serveRequests(): boolean {
  for (let received; (received = receiveMessageOnPort(port));) {
    const request = received.message as AirRequest;
    if (request.kind === 'exit') return false;
    if (request.kind === 'adopt') {
      air.adopt(request.description);
    } else if (request.kind !== 'close') {
      air.attach(request.stream, request);
      report({ kind: 'opened', stream: request.stream });
    } else if (air.detach(request.stream)) {
      reportEnd(request.stream);
    }
  }
  for (const stream of air.detachFinished()) reportEnd(stream);
  return true;
}

/** Runs the air for a tick if one is due, and gives the time of the next. */
function keepUp(pacer: Pacer): number {
  const { slippedMs } = pacer;
  const due = pacer.due(performance.now());
  if (pacer.slippedMs > slippedMs) air.countSlip((pacer.slippedMs - slippedMs) / 1000);
  if (due >= tickSamples) pacer.release(air.advance(due));
  return pacer.dueTimeMs(tickSamples);
}

let pacer: Pacer | undefined;
for (doorbell.listen(); serveRequests(); doorbell.listen()) {
  if (performance.now() >= collectionMs) {
    collectGarbage();
    collectionMs = Infinity;
  }
  pacer = air.idle ? undefined : (pacer ?? new Pacer(description.sampleRateHz, MAX_LAG_MS));
  // While the clock drives the air, being woken by every chunk that is queued would only waste time.
  if (pacer) Atomics.wait(alarmClock, 0, 0, Math.max(0, keepUp(pacer) - performance.now()));
  else doorbell.wait(Math.max(0, collectionMs - performance.now()));
}
