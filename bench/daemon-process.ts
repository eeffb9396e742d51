import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from '../src/client/index.js';
import type { PipelineStatus } from '../src/pipeline/status.js';
import { packagePath } from '../src/support/paths.js';

const CLOCK_TICKS_PER_SECOND = 100;

/** `waveloom serve` on a free port, watched from outside. Tests use it too. */
export class DaemonProcess {
  /** The message of each log line so far. */
  readonly log: string[] = [];
  readonly url: Promise<string>;
  private readonly child: ChildProcess;
  private readonly exit: Promise<unknown[]>;

  constructor(args: readonly string[] = [], env: NodeJS.ProcessEnv = {}) {
    const command = [packagePath('dist', 'cli', 'main.js'), 'serve', '--port', '0', ...args];
    // Its saved state must not be the user's.
    const XDG_DATA_HOME = mkdtempSync(join(tmpdir(), 'waveloom-'));
    const child = spawn(process.execPath, command, { env: { ...process.env, XDG_DATA_HOME, ...env } });
    child.on('exit', () => rmSync(XDG_DATA_HOME, { recursive: true, force: true }));
    this.child = child;
    this.exit = once(child, 'close');
    this.url = new Promise((resolve, reject) => {
      createInterface(child.stderr).on('line', (line) => {
        const { msg, url } = (line.startsWith('{') ? JSON.parse(line) : { msg: line }) as {
          msg: string;
          url?: string;
        };
        this.log.push(msg);
        if (url) resolve(url);
      });
      child.on('close', () => reject(new Error(`the daemon ended: ${this.log.join('\n')}`)));
    });
  }

  async pipelines(): Promise<PipelineStatus[]> {
    return (await (await fetch(`${await this.url}/api/v1/pipelines`)).json()) as PipelineStatus[];
  }

  /** Of all its threads. Linux only. */
  get cpuSeconds(): number {
    const fields = readFileSync(`/proc/${this.child.pid}/stat`, 'utf8').split(') ')[1].split(' ');
    return (Number(fields[11]) + Number(fields[12])) / CLOCK_TICKS_PER_SECOND;
  }

  /** Linux only. */
  get residentMegabytes(): number {
    const kibibytes = /VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${this.child.pid}/status`, 'utf8'))?.[1];
    return (1024 * Number(kibibytes)) / 1e6;
  }

  /** Linux only. Open connections are left out, since a client keeps as many as it likes. */
  get handles(): { threads: number; descriptors: number } {
    const folder = `/proc/${this.child.pid}`;
    const files = readdirSync(`${folder}/fd`).filter(
      (name) => statSync(`${folder}/fd/${name}`, { throwIfNoEntry: false })?.isSocket() === false,
    );
    return { threads: readdirSync(`${folder}/task`).length, descriptors: files.length };
  }

  /** Holds every thread still for a while, as a machine that is suspended or swamped does. */
  async freeze(durationMs: number): Promise<void> {
    this.child.kill('SIGSTOP');
    await sleep(durationMs);
    this.child.kill('SIGCONT');
  }

  /** Gives the exit status. */
  async stop(signal: NodeJS.Signals = 'SIGTERM'): Promise<unknown> {
    this.child.kill(signal);
    return (await this.exit)[0];
  }
}

/** Runs a daemon for as long as `use` takes. With no configuration, it is the demo. */
export async function withDaemon<Result>(
  configuration: object | undefined,
  use: (daemon: DaemonProcess, client: Client) => Promise<Result>,
): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), 'waveloom-bench-'));
  const path = join(folder, 'daemon.json');
  writeFileSync(path, JSON.stringify({ version: 1, ...configuration }));
  const daemon = new DaemonProcess(configuration ? ['--config', path] : []);
  try {
    return await use(daemon, new Client({ url: await daemon.url }));
  } finally {
    await daemon.stop();
    rmSync(folder, { recursive: true });
  }
}
