import { randomUUID } from 'node:crypto';
import { checkSettings } from '../../config/validate.js';
import type { TObject } from '../../support/bundled/typebox.js';
import { inContext, InputError, messageOf } from '../../support/errors.js';
import { withFileBounds } from '../../support/file-bounds.js';
import { quote, suggestName } from '../../support/names.js';
import { notFound, Refusal } from '../problems.js';
import type { Job, JobRequest } from '../resources.js';
import { JobProcess } from './job-process.js';
import type { Workplace } from './workplace.js';

/** When there are this many, the oldest that has ended makes way. */
const MAX_JOBS = 100;

export interface JobType {
  readonly name: string;
  readonly description: string;
  readonly settings: TObject;
  /** The module that runs it. */
  readonly program: string;
  /** The program's arguments. It throws `InputError` for settings that the program would refuse on sight. */
  commandLine(settings: Record<string, unknown>): string[];
}

interface Task {
  readonly program: string;
  readonly commandLine: string[];
  /** Called once, when its process has gone or will never start. The job fails if it does. */
  readonly conclude?: (succeeded: boolean) => Promise<void>;
}

interface Entry extends Task {
  readonly job: Job;
  process?: JobProcess;
  ended?: Promise<void>;
}

export class Jobs {
  private readonly entries = new Map<string, Entry>();

  constructor(
    private readonly place: Workplace,
    readonly types: readonly JobType[],
    private readonly maxRunning: number,
  ) {}

  list(): Job[] {
    return [...this.entries.values()].map(({ job }) => job);
  }

  get(name: string): Job {
    return this.find(name).job;
  }

  async create({ type: typeName, settings: given }: JobRequest): Promise<Job> {
    const { data } = this.place;
    const type = this.types.find(({ name }) => name === typeName);
    if (!type) {
      const names = this.types.map(({ name }) => name);
      throw new InputError(
        `there is no job type ${quote(typeName)}${suggestName(typeName, names)}; choose from ${names.join(', ')}`,
      );
    }
    const settings = checkSettings(type.settings, given, 'settings');
    const commandLine = inContext('settings', () =>
      withFileBounds(data.bounds, () => type.commandLine(settings)),
    );
    await data.requireRoom();
    return this.queue(type.name, settings, { program: type.program, commandLine });
  }

  /** For work whose settings have been checked. */
  queue(type: string, settings: Job['settings'], task: Task): Job {
    this.makeWay();
    const name = `${type}-${randomUUID().slice(0, 8)}`;
    const job: Job = { name, type, settings, state: 'queued', created: new Date().toISOString() };
    this.entries.set(name, { job, ...task });
    this.enter(job, 'queued');
    this.advance();
    return job;
  }

  /** It resolves once the job's process has gone. */
  async stop(name: string): Promise<Job> {
    const entry = this.find(name);
    const { job, process, conclude } = entry;
    if (!hasEnded(job)) this.enter(job, 'stopped');
    process?.kill();
    await (entry.ended ??= conclude?.(false));
    return job;
  }

  async delete(name: string): Promise<void> {
    await this.stop(name);
    this.entries.delete(name);
  }

  async close(): Promise<void> {
    await Promise.all([...this.entries.keys()].map((name) => this.stop(name)));
  }

  private find(name: string): Entry {
    const entry = this.entries.get(name);
    if (!entry) throw notFound('job', name);
    return entry;
  }

  private makeWay(): void {
    if (this.entries.size < MAX_JOBS) return;
    const oldest = this.list().find(hasEnded);
    if (!oldest) throw new Refusal(429, `${MAX_JOBS} jobs are waiting already`);
    this.entries.delete(oldest.name);
  }

  private advance(): void {
    const entries = [...this.entries.values()];
    const next = entries.find(({ job }) => job.state === 'queued');
    if (next && entries.filter(({ process }) => process).length < this.maxRunning)
      next.ended = this.run(next);
  }

  private async run(entry: Entry): Promise<void> {
    const { job, program, commandLine, conclude } = entry;
    entry.process = new JobProcess(
      program,
      commandLine,
      this.place.data.bounds,
      (progress) => (job.progress = progress),
    );
    this.enter(job, 'running');
    const outcome = await entry.process.outcome;
    const settings = this.types.find(({ name }) => name === job.type)?.settings;
    if (settings) outcome.error &&= withKeysForFlags(outcome.error, settings);
    await conclude?.(!hasEnded(job) && outcome.error === undefined).catch((error) => {
      outcome.error = messageOf(error);
    });
    entry.process = undefined;
    if (!hasEnded(job))
      this.enter(Object.assign(job, outcome), outcome.error === undefined ? 'finished' : 'failed');
    this.advance();
  }

  private enter(job: Job, state: Job['state']): void {
    const { name, error } = job;
    job.state = state;
    const message = error === undefined ? `Job "${name}": ${state}.` : `Job "${name}" failed: ${error}`;
    this.place.events.announce({
      resource: 'job',
      name,
      kind: state,
      message,
      level: error ? 'warn' : 'info',
    });
  }
}

function hasEnded({ state }: Job): boolean {
  return state !== 'queued' && state !== 'running';
}

/** A command's advice names its flags, which the API's user knows as settings in camel case. */
function withKeysForFlags(message: string, { properties }: TObject): string {
  return message.replace(/(?<![\w-])--([a-z][a-z\d-]*)/g, (flag, words: string) => {
    const key = words.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
    return Object.hasOwn(properties, key) ? `"${key}"` : flag;
  });
}
