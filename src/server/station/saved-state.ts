// What was changed through the API, kept so that it outlives the process.
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { rename, rm, writeFile } from 'node:fs/promises';
import { readTypedFile } from '../../config/typed-file.js';
import { checkSettings, checkVersion } from '../../config/validate.js';
import { Type, type Static } from '../../support/bundled/typebox.js';
import { InputError, messageOf } from '../../support/errors.js';
import { Settings } from '../../support/schema.js';
import { Refusal } from '../problems.js';

const STATE_VERSION = 1;

const Entry = Settings({
  name: Type.String(),
  /** A digest of the configuration's entry that this one stands in for. */
  replaces: Type.Optional(Type.String()),
  /** Absent for what was deleted. */
  description: Type.Optional(Type.Unknown()),
  running: Type.Optional(Type.Boolean()),
});
export type Entry = Static<typeof Entry>;

const StateFile = Settings({
  version: Type.Integer(),
  radios: Type.Array(Entry),
  pipelines: Type.Array(Entry),
});
type StateFile = Static<typeof StateFile>;

type Kind = 'radios' | 'pipelines';
type Configured = Record<Kind, ReadonlyMap<string, unknown>>;

export class SavedState {
  /** The entries that were dropped because the configuration's own have been edited since. */
  readonly superseded: Record<Kind, Entry[]>;
  private content: StateFile;

  /**
   * `written` has the configuration's entries with no defaults filled in. Their digests are what is kept, so that a
   * release that adds a setting does not look like an edit.
   */
  constructor(
    private readonly path: string,
    private readonly configured: Configured,
    private readonly written: Configured,
  ) {
    const saved = readStateFile(path);
    const current = (kind: Kind): Entry[] =>
      saved[kind].filter(({ name, replaces }) => replaces === this.digestOf(kind, name));
    this.content = { version: STATE_VERSION, radios: current('radios'), pipelines: current('pipelines') };
    const dropped = (kind: Kind): Entry[] =>
      saved[kind].filter((entry) => !this.content[kind].includes(entry));
    this.superseded = { radios: dropped('radios'), pipelines: dropped('pipelines') };
  }

  entries(kind: Kind): readonly Entry[] {
    return this.content[kind];
  }

  has(kind: Kind, name: string): boolean {
    return this.content[kind].some((entry) => entry.name === name);
  }

  /**
   * Makes a change and records it, or does neither: the new file is written first, and takes the place of the old
   * once `apply` has succeeded. Calls must not overlap.
   */
  async record(kind: Kind, entry: Entry, apply?: () => Promise<void>): Promise<void> {
    const { name, description, running = true } = entry;
    const replaces = this.digestOf(kind, name);
    const isAsConfigured = digestOf(description) === digestOf(this.configured[kind].get(name)) && running;
    const others = this.content[kind].filter((other) => other.name !== name);
    const content = {
      ...this.content,
      [kind]: isAsConfigured ? others : [...others, { ...entry, replaces }],
    };
    const draft = `${this.path}.${process.pid}`;
    try {
      await writeFile(draft, `${JSON.stringify(content, null, 2)}\n`, { flush: true }).catch((error) => {
        throw new Refusal(507, `the state cannot be saved: ${messageOf(error)}`);
      });
      await apply?.();
      await rename(draft, this.path);
      this.content = content;
    } catch (error) {
      await rm(draft, { force: true }).catch(() => undefined);
      throw error;
    }
  }

  private digestOf(kind: Kind, name: string): string | undefined {
    return digestOf(this.written[kind].get(name));
  }
}

/** The same whatever the order of the keys. */
function digestOf(description: unknown): string | undefined {
  if (description === undefined) return undefined;
  const sorted = (_key: string, value: unknown): unknown =>
    value?.constructor === Object ? Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)) : value;
  return createHash('sha256').update(JSON.stringify(description, sorted)).digest('hex');
}

function readStateFile(path: string): StateFile {
  if (!existsSync(path)) return { version: STATE_VERSION, radios: [], pipelines: [] };
  try {
    const content = readTypedFile(path);
    checkVersion(content, STATE_VERSION, path);
    return checkSettings(StateFile, content, path);
  } catch (error) {
    throw new InputError(`${messageOf(error)}; or start with --fresh, which discards it`, { cause: error });
  }
}
