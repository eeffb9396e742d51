import { EventEmitter } from 'node:events';
import type { RadioStream } from '../radio/radio.js';
import type { ReaderHandle, RingHandle } from '../stream/ring.js';
import { InputError, messageOf } from '../support/errors.js';
import { quote, suggestName } from '../support/names.js';
import { BlockAccess } from './block-access.js';
import type { RadioUse } from './block.js';
import { inspect } from './inspect.js';
import type { Plan } from './plan.js';
import type { Failure, PipelineState, PipelineStatus } from './status.js';
import { wirePlan, type WiredBlock } from './wiring.js';
import { changeWhileRunning } from './live-change.js';
import { WorkerHandle } from './worker-handle.js';

/** One run of a plan, as the main thread sees it. It emits `state` at each change. */
export class Pipeline extends EventEmitter<{ state: [PipelineStatus] }> {
  readonly name: string;
  /** The final status, once every block is closed and every worker gone. It never rejects. */
  readonly ended: Promise<PipelineStatus>;
  private currentState: PipelineState = 'created';
  private failure?: Failure;
  private accesses: readonly BlockAccess[];
  private readonly workers = new Map<number, WorkerHandle>();
  private readonly radioStreams: RadioStream[] = [];
  private starting?: Promise<void>;
  private changing?: Promise<boolean>;
  private readonly onFailure = (failure: Failure): void => this.fail(failure);
  private resolveEnded!: (status: PipelineStatus) => void;

  constructor(plan: Plan) {
    super();
    this.name = plan.name;
    this.accesses = wirePlan(plan).map((block) => new BlockAccess(block));
    this.ended = new Promise((resolve) => (this.resolveEnded = resolve));
  }

  get state(): PipelineState {
    return this.currentState;
  }

  get hasEnded(): boolean {
    return ['finished', 'stopped', 'failed'].includes(this.state);
  }

  /** In the order of flow. */
  get blocks(): WiredBlock[] {
    return this.accesses.map(({ block }) => block);
  }

  /** Ready for JSON, and cheap: it is read from shared memory. */
  status(): PipelineStatus {
    const { name, state, failure } = this;
    return {
      name,
      state,
      ...(failure && { error: failure }),
      ...inspect(this.blocks),
    };
  }

  /** Resolves once the pipeline runs, or has ended without running. It never rejects: see the status. */
  start(): Promise<void> {
    if (this.state === 'created') this.starting = this.launch();
    return this.starting ?? Promise.resolve();
  }

  /** Closes every block where it stands. What is still in the rings is not processed. */
  stop(): Promise<PipelineStatus> {
    if (this.state === 'created') {
      // Nothing is served yet, so there is nothing to wait for.
      void this.closeAccesses();
      this.conclude('stopped');
    } else this.halt();
    return this.ended;
  }

  /** Stops it for a reason. The first is the one kept, since later ones tend to be its effects. */
  fail({ block, message }: Failure): void {
    if (!this.hasEnded) this.failure ??= block === undefined ? { message } : { block, message };
    this.halt();
  }

  /** The way to a block's spectra, packets and cells. */
  access(name: string): BlockAccess {
    const access = this.accesses.find(({ block }) => block.name === name);
    if (access) return access;
    const advice = suggestName(
      name,
      this.blocks.map((block) => block.name),
    );
    throw new InputError(`pipeline "${this.name}" has no block ${quote(name)}${advice}`);
  }

  /**
   * Turns into a plan that was made against its `blocks`, without stopping. False if that takes a restart, and it
   * rejects if a block refuses: either way, nothing has changed.
   */
  async change(plan: Plan): Promise<boolean> {
    if (this.changing) throw new Error(`pipeline "${this.name}" is in the middle of another change`);
    if (this.state !== 'running') return false;
    this.changing = changeWhileRunning(this.accesses, plan, this.workers, this.onFailure).then((accesses) => {
      this.accesses = accesses ?? this.accesses;
      return accesses !== undefined;
    });
    return this.changing.finally(() => (this.changing = undefined));
  }

  /** Nothing flows until every block is made and every radio listens, so that the first samples are not lost. */
  private async launch(): Promise<void> {
    this.enter('starting');
    try {
      for (const access of this.accesses) await access.open(this.onFailure);
      this.startWorkers();
      await Promise.all([...this.workers.values()].map(({ ready }) => ready));
      this.openRadioStreams();
      await Promise.all(this.radioStreams.map(({ opened }) => opened));
      await this.startRadioStreams();
    } catch (error) {
      this.fail({ message: messageOf(error) });
    }
    void Promise.all([...this.workers.values(), ...this.radioStreams].map(({ ended }) => ended)).then(
      async () => {
        await this.changing?.catch(() => undefined);
        await this.closeAccesses();
        this.conclude(this.failure ? 'failed' : this.state === 'stopping' ? 'stopped' : 'finished');
      },
    );
    if (this.state !== 'starting') return void (await this.ended);
    for (const worker of this.workers.values()) worker.run();
    this.enter('running');
  }

  private startWorkers(): void {
    if (this.state !== 'starting') return;
    const hosted = this.blocks.filter(({ radio }) => !radio);
    for (const worker of new Set(hosted.map((block) => block.worker))) {
      const blocks = hosted.filter((block) => block.worker === worker);
      this.workers.set(worker, new WorkerHandle(`${this.name} ${worker}`, blocks, this.onFailure));
    }
  }

  private openRadioStreams(): void {
    if (this.state !== 'starting') return;
    for (const block of this.blocks) {
      if (!block.radio) continue;
      const stream = openRadioStream(block);
      // Transmitters come first, and so are the first to be stopped.
      this.radioStreams[block.sources.size > 0 ? 'unshift' : 'push'](stream);
      void stream.ended.then((message) => message !== undefined && this.fail({ block: block.name, message }));
    }
  }

  /** Receivers go last, so that their rings do not fill while a transmitter is being tuned. */
  private async startRadioStreams(): Promise<void> {
    for (const stream of this.radioStreams) if (this.state === 'starting') await stream.start?.();
  }

  private halt(): void {
    if (this.state !== 'starting' && this.state !== 'running') return;
    for (const stream of this.radioStreams) stream.close();
    for (const worker of this.workers.values()) worker.stop();
    this.enter('stopping');
  }

  private async closeAccesses(): Promise<void> {
    await Promise.all(this.accesses.map((access) => access.close()));
  }

  private conclude(state: PipelineState): void {
    this.enter(state);
    this.resolveEnded(this.status());
  }

  private enter(state: PipelineState): void {
    this.currentState = state;
    this.emit('state', this.status());
  }
}

function openRadioStream({ setup, memory }: WiredBlock): RadioStream {
  const { radio, band } = setup as RadioUse;
  const [input] = Object.values(memory.inputs);
  const [output] = Object.values(memory.outputs);
  return input
    ? radio.transmit(input as ReaderHandle<'samples'>, memory.meters, band)
    : radio.receive(output as RingHandle<'samples'>, memory.meters);
}
