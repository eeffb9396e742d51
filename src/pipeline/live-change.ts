import { InputError, messageOf } from '../support/errors.js';
import { BlockAccess } from './block-access.js';
import { liveDifference, named, type Difference } from './difference.js';
import type { Plan, PlannedBlock } from './plan.js';
import type { Failure } from './status.js';
import { wirePlan, type WiredBlock } from './wiring.js';
import type { WorkerHandle } from './worker-handle.js';

/**
 * Turns running blocks into those of `plan`, and gives the accesses to them. Undefined if that takes a restart.
 * Every worker readies its part first, so that a refusal in one leaves all of them as they were.
 */
export async function changeWhileRunning(
  accesses: readonly BlockAccess[],
  plan: Plan,
  workers: ReadonlyMap<number, WorkerHandle>,
  onFailure: (failure: Failure) => void,
): Promise<BlockAccess[] | undefined> {
  const before = accesses.map(({ block }) => block);
  const difference = liveDifference(before, plan.blocks);
  if (!difference?.added.every(({ worker }) => workers.has(worker))) return undefined;
  const after = wirePlan(plan, before);
  const parts = [...workers]
    .map(([number, worker]) => ({ worker, part: partOf(difference, number, [...after, ...before]) }))
    .filter(({ part }) => Object.values(part).flat().length > 0);
  const accessOf = new Map(accesses.map((access) => [access.block.name, access]));
  const next = after.map((block) => accessOf.get(block.name) ?? new BlockAccess(block));
  const fresh = next.filter((access) => !accesses.includes(access));

  let staged = false;
  try {
    for (const access of fresh)
      await access.open(onFailure).catch((error) => refuse(plan, access.block.name, messageOf(error)));
    const outcomes = await Promise.all(parts.map(({ worker, part }) => worker.stage(part)));
    for (const outcome of outcomes)
      if (typeof outcome !== 'string') refuse(plan, outcome.block, outcome.message);
    staged = !outcomes.includes('finished');
  } finally {
    await Promise.all(parts.map(({ worker }) => worker.settle(staged ? 'commit' : 'abort')));
    const unused = staged ? accesses.filter((old) => !next.includes(old)) : fresh;
    await Promise.all(unused.map((access) => access.close()));
  }
  if (!staged) return undefined;
  next.forEach((access, index) => (access.block = after[index]));
  return next;
}

function partOf(
  { added, changed, removed }: Difference<PlannedBlock>,
  worker: number,
  wired: readonly WiredBlock[],
): Difference<WiredBlock> {
  const own = (blocks: readonly PlannedBlock[]): WiredBlock[] =>
    blocks.filter((block) => block.worker === worker).map(({ name }) => named(wired, name) as WiredBlock);
  return { added: own(added), changed: own(changed), removed: own(removed) };
}

function refuse(plan: Plan, block: string | undefined, message: string): never {
  throw new InputError(`pipeline "${plan.name}", block "${block}": ${message}`);
}
