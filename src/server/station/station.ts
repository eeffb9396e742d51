import { rmSync } from 'node:fs';
import type { BlockType } from '../../pipeline/block.js';
import { checkDescription, type NamedDescription } from '../../pipeline/description.js';
import type { PipelineStatus } from '../../pipeline/status.js';
import { Supervisor } from '../../pipeline/supervisor.js';
import { inContext, InputError, messageOf } from '../../support/errors.js';
import type { Configuration } from '../configuration.js';
import { Cuts } from './cuts.js';
import { DataDirectory } from './data-directory.js';
import { Events } from './events.js';
import { Jobs, type JobType } from './jobs.js';
import { describeFailure, writtenFiles } from './launch.js';
import { Permissions } from './permissions.js';
import { Pipelines } from './pipelines.js';
import { Radios } from './radios.js';
import { Recordings } from './recordings.js';
import { checkConfiguredPipelines, loadPipelines } from './restore.js';
import { SavedState } from './saved-state.js';
import { Spectrograms } from './spectrograms.js';
import { Turns } from './turns.js';
import type { Workplace } from './workplace.js';

export interface StationOptions {
  readonly configuration: Configuration;
  /** Opens any error in the configuration: its file's name. */
  readonly source: string;
  /** Where the configuration's relative paths start. */
  readonly baseDirectory: string;
  readonly dataDirectory: string;
  /** Files that the API must not reach, wherever they lie. */
  readonly secrets: readonly string[];
  /** Discard the saved state. */
  readonly fresh?: boolean;
  readonly jobTypes: readonly JobType[];
  readonly blockTypes: readonly BlockType[];
}

const DISK_WATCH_MS = 200;
const RADIO_LEVELS = {
  opened: 'info',
  reopened: 'info',
  faults: 'warn',
  warning: 'warn',
  lost: 'error',
} as const;

/** All that the API controls, with no HTTP in it. Making one checks the configuration and starts nothing. */
export class Station implements Workplace {
  readonly configuration: Configuration;
  readonly turns = new Turns();
  readonly events = new Events();
  readonly supervisor: Supervisor;
  readonly data: DataDirectory;
  readonly permissions: Permissions;
  readonly saved: SavedState;
  readonly radios: Radios;
  readonly pipelines: Pipelines;
  readonly recordings: Recordings;
  readonly jobs: Jobs;
  readonly cuts: Cuts;
  readonly spectrograms = new Spectrograms(this);
  private diskWatch?: NodeJS.Timeout;
  private closed = false;

  constructor({ configuration, source, secrets, fresh, ...options }: StationOptions) {
    const { baseDirectory, dataDirectory, jobTypes, blockTypes } = options;
    const { allowTransmit: transmitPolicy, limits } = (this.configuration = configuration);
    const supervision = { radios: configuration.radios, transmitPolicy, baseDirectory, blockTypes };
    this.supervisor = inContext(source, () => new Supervisor(supervision));
    const radios = new Map([...this.supervisor.radios].map(([name, radio]) => [name, radio.description]));
    const pipelines = inContext(source, () => byName(configuration.pipelines.map(checkDescription)));
    this.data = new DataDirectory(dataDirectory, secrets, limits.dataBytes);
    if (fresh) rmSync(this.data.statePath, { force: true });
    const written = new Map([...radios.keys()].map((name, index) => [name, configuration.radios[index]]));
    this.saved = new SavedState(this.data.statePath, { radios, pipelines }, { radios: written, pipelines });
    this.permissions = new Permissions(configuration, baseDirectory, this.data.bounds);
    this.radios = new Radios(this, radios);
    this.pipelines = new Pipelines(this, pipelines);
    this.recordings = new Recordings(this, this.radios);
    this.jobs = new Jobs(this, jobTypes, limits.runningJobs);
    this.cuts = new Cuts(this, this.jobs);
    inContext(source, () => checkConfiguredPipelines(this.pipelines, this));
  }

  /** Puts the saved changes in force. Nothing runs yet. */
  async restore(): Promise<void> {
    for (const resource of ['radio', 'pipeline'] as const) {
      for (const { name } of this.saved.superseded[`${resource}s`]) {
        const message = `The configuration of ${resource} "${name}" has changed, so its saved changes no longer apply.`;
        this.events.announce({ resource, name, kind: 'changed', level: 'warn', message });
      }
    }
    await this.radios.restore();
    await loadPipelines(this.pipelines, this, this.configuration.resumeTransmitting);
  }

  start(): void {
    const { supervisor, events } = this;
    supervisor.on('state', (status) => this.announceState(status));
    supervisor.on('radio', ({ radio: name, kind, message }) =>
      events.announce({ resource: 'radio', name, kind, message, level: RADIO_LEVELS[kind] }),
    );
    void this.turns.insist(() => supervisor.start()).catch(() => undefined);
    void this.watchDisk();
  }

  /** Stops the transmitters at once, and finishes the recordings. */
  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.diskWatch);
    await Promise.all([
      this.turns.close(),
      this.supervisor.close(),
      this.jobs.close(),
      this.spectrograms.close(),
    ]);
  }

  private announceState(status: PipelineStatus): void {
    const { name, state } = status;
    if (!this.pipelines.slots.has(name) || state === 'starting' || state === 'stopping') return;
    const failed = state === 'failed';
    const message = `Pipeline "${name}"${failed ? ` failed${describeFailure(status)}` : `: ${state}.`}`;
    this.events.announce({
      resource: 'pipeline',
      name,
      kind: state,
      message,
      level: failed ? 'error' : 'info',
    });
    if (state === 'finished') this.pipelines.noteFinished(name).catch(() => undefined);
  }

  /** Stops whatever writes for the API once the data directory is full. */
  private async watchDisk(): Promise<void> {
    const writers = this.supervisor
      .list()
      .filter(
        ({ state, blocks }) =>
          state === 'running' && writtenFiles(blocks.filter(({ bounds }) => bounds)).length > 0,
      );
    try {
      if (writers.length > 0) await this.data.requireRoom();
    } catch (error) {
      for (const writer of writers) writer.fail({ message: messageOf(error) });
    }
    if (!this.closed) this.diskWatch = setTimeout(() => void this.watchDisk(), DISK_WATCH_MS);
  }
}

function byName(descriptions: readonly NamedDescription[]): Map<string, NamedDescription> {
  const repeated = descriptions.find(
    ({ name }, i) => descriptions.findIndex((other) => other.name === name) < i,
  );
  if (repeated) throw new InputError(`two pipelines are named "${repeated.name}"`);
  return new Map(descriptions.map((description) => [description.name, description]));
}
