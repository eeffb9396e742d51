import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/**
 * Gives the function that collects all of this thread's garbage. V8 does not weigh shared memory, so a thread that
 * makes little garbage of its own would hold every ring that it ever saw.
 */
export function createCollector(): () => void {
  setFlagsFromString('--expose-gc');
  return runInNewContext('gc') as () => void;
}
