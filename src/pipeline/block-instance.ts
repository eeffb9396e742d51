import { postBulletin } from '../stream/bulletin.js';
import { Meters } from '../stream/meters.js';
import { RingReader } from '../stream/ring-reader.js';
import { RingWriter } from '../stream/ring-writer.js';
import type { Block, BlockContext, Ports, WorkerBlockType, WorkResult } from './block.js';
import type { BlockMemory } from './wiring.js';

/** A change that is ready, so that neither of its ends can fail for a wrong setting. */
export interface StagedChange {
  commit(): void;
  abort(): void;
}

type Context = BlockContext<Ports, Ports, string, object>;

/** A block at its rings. */
export class BlockInstance {
  readonly meters: Meters;
  private readers: RingReader[];
  private readonly writers: RingWriter[];
  private context: Context;
  private block: Block;

  constructor(
    private readonly type: WorkerBlockType,
    setup: unknown,
    memory: BlockMemory,
  ) {
    const inputs = mapValues(memory.inputs, (handle) => new RingReader(handle));
    const outputs = mapValues(memory.outputs, (handle) => new RingWriter(handle));
    const report = (value: object): void => {
      if (!memory.report) throw new Error('its type declares no report');
      postBulletin(memory.report, value);
    };
    const ring = memory.remote;
    const remote =
      ring &&
      (type.remote === 'inlet' || type.remote === 'sampleInlet'
        ? new RingReader({ ring, slot: 0 })
        : new RingWriter(ring));
    this.readers = Object.values(inputs);
    this.writers = Object.values(outputs);
    this.meters = new Meters(memory.meters);
    this.context = { inputs, outputs, meters: this.meters, report, remote } as Context;
    this.block = type.create(setup, this.context);
  }

  /** Changes whenever the block has consumed or produced something. */
  get moves(): number {
    let moves = 0;
    for (const reader of this.readers) moves += reader.moves;
    for (const writer of this.writers) moves += writer.moves;
    return moves;
  }

  work(nowMs: number): WorkResult {
    const unwanted = this.writers.length > 0 && this.writers.every((writer) => writer.abandoned);
    return unwanted ? 'finished' : this.block.work(nowMs);
  }

  /** Readies other settings, and perhaps other inputs. The block goes on as it was until the commit. */
  stage(setup: unknown, handles: BlockMemory['inputs']): StagedChange {
    const present = new Map(Object.entries(this.context.inputs));
    const inputs = mapValues(handles, (handle, port) => present.get(port) ?? new RingReader(handle));
    const context = { ...this.context, inputs };
    const apply = this.block.change?.(setup, inputs);
    const successor = apply ? undefined : this.type.create(setup, context);
    return {
      commit: () => {
        this.context = context;
        this.readers = Object.values(inputs);
        if (!successor) return apply?.();
        this.close();
        this.meters.startAfresh();
        this.block = successor;
      },
      abort: () => successor?.close?.(),
    };
  }

  close(): void {
    this.block.close?.();
  }

  /** Tells its neighbours that the block has finished. */
  leaveRings(): void {
    for (const writer of this.writers) writer.end();
    for (const reader of this.readers) reader.close();
  }
}

function mapValues<From, To>(
  record: Record<string, From>,
  convert: (value: From, key: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, convert(value, key)]));
}
