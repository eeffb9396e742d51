import { setTimeout as sleep } from 'node:timers/promises';

const PATIENCE_MS = 15_000;
const INTERVAL_MS = 50;

/** Whether the condition comes true in good time. */
export async function comesTrue(condition: () => Promise<boolean>): Promise<boolean> {
  for (const endMs = performance.now() + PATIENCE_MS; performance.now() < endMs; await sleep(INTERVAL_MS)) {
    if (await condition()) return true;
  }
  return false;
}
