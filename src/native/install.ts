// Run by npm at install. A failure is only a warning, since the TypeScript twins can run instead.
import { isMainThread, Worker, workerData } from 'node:worker_threads';
import { messageOf } from '../support/errors.js';
import { ensureBuilt, type NativeTarget } from './build.js';
import { allTargets } from './targets.js';

if (isMainThread) {
  // A build blocks its thread, so each gets one of its own.
  for (const target of allTargets()) {
    new Worker(new URL(import.meta.url), { workerData: target });
  }
} else {
  const target = workerData as NativeTarget;
  try {
    ensureBuilt(target);
  } catch (error) {
    console.warn(`waveloom: ${target.name} was not built: ${messageOf(error)}. Run "waveloom doctor".`);
  }
}
