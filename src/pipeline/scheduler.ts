import { threadCpuSeconds } from '../native/thread-clock.js';
import { Doorbell } from '../stream/doorbell.js';
import { messageOf } from '../support/errors.js';
import { withFileBounds } from '../support/file-bounds.js';
import { BlockInstance, type StagedChange } from './block-instance.js';
import type { WorkerBlockType } from './block.js';
import { Command, ControlWord, NO_BLOCK } from './worker-protocol.js';
import type { BlockAssignment, Fault, Staging, WorkerAssignment, WorkerPort } from './worker-protocol.js';

interface Slot {
  readonly id: number;
  readonly instance: BlockInstance;
}

/**
 * Runs the blocks of one worker. Each round gives every block one turn, in the order of flow, so that a chunk
 * goes down the whole chain while it is in the cache. After a round in which nothing moved, the thread sleeps.
 */
export class Scheduler {
  private readonly doorbell: Doorbell;
  /** The blocks that are open. It is replaced and never changed, so that a round can go on over the old one. */
  private slots: readonly Slot[] = [];
  private staged: StagedChange[] = [];
  private requestsServed = 0;
  private cpuSeconds = 0;

  constructor(
    private readonly assignment: WorkerAssignment,
    private readonly port: WorkerPort,
  ) {
    this.doorbell = new Doorbell(assignment.doorbell);
  }

  async run(): Promise<void> {
    try {
      for (const block of this.assignment.blocks) {
        if (this.load('command') !== Command.stop) (await this.stageNew(block)).commit();
      }
      this.enter(NO_BLOCK);
      this.port.report({ kind: 'ready' });
      while (this.runRounds() === 'request') await this.serveRequest();
    } catch (error) {
      this.port.report({ kind: 'failed', ...this.blame(error) });
    }
    for (const slot of this.slots) {
      try {
        this.closeBlock(slot);
      } catch (error) {
        this.port.report({ kind: 'failed', ...this.blame(error) });
      }
    }
    this.port.report({ kind: 'done' });
  }

  private runRounds(): 'request' | 'end' {
    this.cpuSeconds = threadCpuSeconds();
    while (this.slots.length > 0 || this.staged.length > 0) {
      this.doorbell.listen();
      const command = this.load('command');
      if (command === Command.stop) break;
      if (this.load('requests') !== this.requestsServed) return 'request';
      const nextRoundMs = command === Command.run ? this.runRound() : Infinity;
      this.enter(NO_BLOCK);
      if (nextRoundMs > 0) this.doorbell.wait(Math.max(0, nextRoundMs - performance.now()));
    }
    return 'end';
  }

  /** Gives the time at which the next round is needed if the doorbell does not ring: 0 for at once. */
  private runRound(): number {
    const nowMs = performance.now();
    let nextRoundMs = Infinity;
    for (const slot of this.slots) {
      const { id, instance } = slot;
      this.enter(id);
      const { moves } = instance;
      const result = instance.work(nowMs);
      if (result === 'finished') {
        this.closeBlock(slot);
        instance.leaveRings();
      }
      if (result === 'finished' || instance.moves !== moves) {
        this.charge(instance);
        nextRoundMs = 0;
      } else if (result !== 'continue') {
        // A user's block that forgets to return would otherwise keep the thread spinning.
        if (!(result >= 0))
          throw new Error(`work must return 'continue', 'finished' or a time, not ${result}`);
        nextRoundMs = Math.min(nextRoundMs, result);
      }
    }
    return nextRoundMs;
  }

  private async serveRequest(): Promise<void> {
    const request = this.port.receive();
    this.requestsServed++;
    if (request.kind === 'stage') return this.stage(request);
    for (const change of this.staged.splice(0)) change[request.kind]();
    this.port.report({ kind: 'answer', outcome: 'done' });
  }

  /** What goes wrong here refuses the change, and the pipeline goes on. */
  private async stage({ added, changed, removedIds }: Staging): Promise<void> {
    try {
      for (const { id, setup, memory, bounds } of changed) {
        const slot = this.slotOf(id);
        if (!slot) return this.port.report({ kind: 'answer', outcome: 'finished' });
        this.enter(id);
        const change = withFileBounds(bounds, () => slot.instance.stage(setup, memory.inputs));
        this.staged.push({ ...change, commit: () => (this.slotOf(id) ? change.commit() : change.abort()) });
      }
      for (const block of added) this.staged.push(await this.stageNew(block));
      for (const id of removedIds)
        this.staged.push({ commit: () => this.closeBlock(this.slotOf(id)), abort() {} });
      this.port.report({ kind: 'answer', outcome: 'done' });
    } catch (error) {
      this.port.report({ kind: 'answer', outcome: this.blame(error) });
    }
  }

  private async stageNew(block: BlockAssignment): Promise<StagedChange> {
    const { id, setup, memory, bounds } = block;
    this.enter(id);
    const type = await loadBlockType(block);
    const instance = withFileBounds(bounds, () => new BlockInstance(type, setup, memory));
    return { commit: () => (this.slots = [...this.slots, { id, instance }]), abort: () => instance.close() };
  }

  /** Reading the clock is a system call, so the cost of idle turns goes to the next block that does work. */
  private charge(instance: BlockInstance): void {
    const cpuSeconds = threadCpuSeconds();
    instance.meters.add('cpuSeconds', cpuSeconds - this.cpuSeconds);
    this.cpuSeconds = cpuSeconds;
  }

  private closeBlock(slot: Slot | undefined): void {
    if (!slot) return;
    this.slots = this.slots.filter((other) => other !== slot);
    this.enter(slot.id);
    slot.instance.close();
  }

  private slotOf(id: number): Slot | undefined {
    return this.slots.find((slot) => slot.id === id);
  }

  private load(word: keyof typeof ControlWord): number {
    return Atomics.load(this.assignment.control, ControlWord[word]);
  }

  private enter(id: number): void {
    Atomics.store(this.assignment.control, ControlWord.activeBlock, id);
  }

  private blame(error: unknown): Fault {
    return { blockId: this.load('activeBlock'), message: messageOf(error) };
  }
}

async function loadBlockType({ module, typeName }: BlockAssignment): Promise<WorkerBlockType> {
  const exported = (await import(module)) as Record<string, Partial<WorkerBlockType> | null | undefined>;
  const type = Object.values(exported).find((value) => value?.name === typeName && value.create);
  if (!type) throw new Error(`${module} does not export the block type "${typeName}"`);
  return type as WorkerBlockType;
}
