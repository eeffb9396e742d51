import type { MetersHandle } from '../stream/meters.js';
import type { RingHandle } from '../stream/ring.js';
import { startThread } from '../stream/thread.js';
import { messageOf } from '../support/errors.js';
import type { ReceivingEnd, SendingEnd, SocketAssignment, SocketReport } from './protocol.js';

/**
 * Joins a ring to a socket, in a thread of its own: a socket needs an event loop, which a pipeline's worker lacks,
 * and the main thread never touches samples. It resolves once the socket is open, with the function that closes it.
 *
 * The thread is always asked to stop and never terminated, since zeromq would then abort the whole process.
 */
export function serveSocket(
  end: SendingEnd | ReceivingEnd,
  ring: RingHandle,
  meters: MetersHandle,
  onFailure: (message: string) => void,
): Promise<() => Promise<void>> {
  const assignment: SocketAssignment = { end, ring: ring as RingHandle<'samples'>, meters };
  const thread = startThread('zeromq', new URL('socket-main.js', import.meta.url), assignment);
  const exited = new Promise((resolve) => thread.once('exit', resolve));
  const stop = async (): Promise<void> => {
    thread.postMessage('stop');
    await exited;
  };
  return new Promise((resolve, reject) => {
    let fail = (message: string): void => reject(new Error(message));
    thread.on('error', (error) => fail(`ZeroMQ failed: ${messageOf(error)}`));
    thread.on('message', (report: SocketReport) => {
      if (report.kind === 'failed') return fail(report.message);
      fail = onFailure;
      resolve(stop);
    });
  });
}
