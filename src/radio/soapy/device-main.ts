// The program of a hardware radio's thread. It makes every call to the driver but those that move samples.
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { answerWith, ControlWord } from './protocol.js';
import type { DeviceAssignment, DeviceReport, DeviceRequest, Question } from './protocol.js';
import { Reporter } from './reporter.js';
import { Session } from './session.js';

const TICK_MS = 10;
const ENDING = 'the process is ending';

const assignment = workerData as DeviceAssignment;
const { control } = assignment;
const port = parentPort as MessagePort;
const report = (message: DeviceReport): void => port.postMessage(message);
const reporter = new Reporter(assignment.description, report);
const session = new Session(assignment, reporter);
const isHalted = (): boolean => Atomics.load(control, ControlWord.halt) !== 0;
let ticker: NodeJS.Timeout | undefined;

function tick(): void {
  if (isHalted()) session.release(ENDING);
  if (!session.isIdle) return session.tick();
  clearInterval(ticker);
  ticker = undefined;
  markIdle();
}

function markIdle(): void {
  Atomics.store(control, ControlWord.busy, 0);
  Atomics.notify(control, ControlWord.busy);
}

function answer(question: Question): unknown {
  switch (question.kind) {
    case 'start':
      return session.start(question.stream);
    case 'adopt':
      return session.adopt(question.description);
    case 'clock':
      return session.readClockNs();
  }
}

port.on('message', (request: DeviceRequest) => {
  switch (request.kind) {
    case 'open':
      // Set before the look at `halt`, so that either the main thread waits or the device stays shut.
      Atomics.store(control, ControlWord.busy, 1);
      ticker ??= setInterval(tick, TICK_MS);
      if (isHalted()) return reporter.ended(request.id, ENDING);
      return void session.attach(request.id, request.stream);
    case 'close':
      return session.detach(request.id);
    case 'ask':
      return report({ kind: 'answer', id: request.id, answer: answerWith(() => answer(request.question)) });
    case 'exit':
      session.release('it was closed');
      // The thread ends once its converters have, and their streams are reported.
      return port.unref();
  }
});

// If this thread fails, its pumps must not outlive it.
process.on('exit', () => {
  session.release('its thread failed');
  markIdle();
});
