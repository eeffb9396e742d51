// Several hosts on one machine: network namespaces that reach each other and nothing else.
import { execFile, execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { promisify } from 'node:util';
import { onTestFinished } from 'vitest';
import type { BlockStatus, PipelineStatus } from '../../src/pipeline/status.js';
import { CLI, scratchFolder } from './cli.js';

export function canMakeHosts() {
  return spawnSync('unshare', ['--net', 'ip', 'link', 'add', 'type', 'veth']).status === 0;
}

export class Host {
  private readonly namespace: string;

  constructor(
    readonly name: string,
    readonly address: string,
  ) {
    this.namespace = `waveloom-${process.pid}-${name}`;
    execFileSync('ip', ['netns', 'add', this.namespace]);
    onTestFinished(() => void execFileSync('ip', ['netns', 'delete', this.namespace]));
    this.ip('link set lo up');
    this.ip(`address add ${address} dev lo`);
  }

  /** At each end, the cable has the name of the host that it leads to. */
  connect(other: Host) {
    this.ip(`link add name to-${other.name} type veth peer name to-${this.name} netns ${other.namespace}`);
    for (const [near, far] of [
      [this, other],
      [other, this],
    ]) {
      near.ip(`address add ${near.address} peer ${far.address} dev to-${far.name}`);
      near.setLink(far, 'up');
    }
  }

  setLink(other: Host, state: 'up' | 'down') {
    this.ip(`link set dev to-${other.name} ${state}`);
  }

  /** Gives the function that kills the daemon. */
  serve(configuration: string) {
    const options = ['--config', configuration, '--port', '7373', '--data-dir', scratchFolder()()];
    const daemon = spawn('ip', this.inside(process.execPath, CLI, 'serve', ...options), { stdio: 'ignore' });
    const exit = once(daemon, 'exit');
    const kill = async () => {
      daemon.kill('SIGKILL');
      await exit;
    };
    onTestFinished(kill);
    return kill;
  }

  /** The blocks of a pipeline, by their names. */
  async blocks(pipeline: string): Promise<Record<string, BlockStatus>> {
    const request = `GET /api/v1/pipelines/${pipeline} HTTP/1.0\r\nHost: 127.0.0.1:7373\r\n\r\n`;
    const script = 'exec 3<>/dev/tcp/127.0.0.1/7373 && printf %s "$0" >&3 && cat <&3';
    const { stdout } = await promisify(execFile)('ip', this.inside('bash', '-c', script, request));
    const status: PipelineStatus = JSON.parse(stdout.split('\r\n\r\n')[1]);
    return Object.fromEntries(status.blocks.map((block) => [block.name, block]));
  }

  private inside(...command: string[]) {
    return ['netns', 'exec', this.namespace, ...command];
  }

  private ip(command: string) {
    execFileSync('ip', ['-n', this.namespace, ...command.split(' ')]);
  }
}
