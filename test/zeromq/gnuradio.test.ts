import { spawn, spawnSync } from 'node:child_process';
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { parse } from 'yaml';
import { packagePath } from '../../src/support/paths.js';
import { blockOf, createBench, until } from '../helpers/pipelines.js';
import { freeEndpoint } from '../helpers/ports.js';
import { gaussianFloats } from '../helpers/signals.js';

// Debian installs GNU Radio for the system's Python alone.
const PYTHON = '/usr/bin/python3';
const FIND = "import importlib.util as u; exit(u.find_spec('gnuradio') is None)";

function startFlowgraph(...args: string[]) {
  const flowgraph = spawn(PYTHON, [packagePath('docs', 'gnuradio-channel.py'), ...args], {
    stdio: 'inherit',
  });
  onTestFinished(() => void flowgraph.kill('SIGKILL'));
}

describe("through GNU Radio's channel model", () => {
  test.beforeEach(({ skip }) => {
    skip(
      spawnSync(PYTHON, ['-c', FIND]).status !== 0,
      'GNU Radio is absent; scripts/setup --bench installs it',
    );
  });

  test('config/gnuradio.yaml delivers a file whole, by push and pull', async () => {
    const { path, supervisor } = createBench();
    const [there, back] = [await freeEndpoint(), await freeEndpoint()];
    const text = readFileSync(packagePath('config', 'gnuradio.yaml'), 'utf8');
    const { pipelines } = parse(
      text.replace('tcp://127.0.0.1:7410', there).replace('tcp://127.0.0.1:7411', back),
    );
    const sent = Buffer.from(gaussianFloats(250_000, 1).slice().buffer);
    writeFileSync(path('sent.bin'), sent);
    const [, receive] = pipelines.map((pipeline: object) => supervisor.add(pipeline));
    await supervisor.start();
    startFlowgraph(there, back);
    await until(
      () => existsSync(path('received.bin')) && statSync(path('received.bin')).size === sent.length,
    );
    expect(readFileSync(path('received.bin')).equals(sent)).toBe(true);
    // These are the flowgraph's doing.
    const { cfoHz, snrDb } = blockOf(receive, 'link-receiver').gauges;
    expect(Math.abs(cfoHz - 12e3)).toBeLessThan(100);
    expect(Math.abs(snrDb - 24.5)).toBeLessThan(2);
  });

  test('packets also arrive by pub and sub', async () => {
    const { start } = createBench();
    const [there, back] = [await freeEndpoint(), await freeEndpoint()];
    startFlowgraph(there, back, 'pub');
    const pipeline = await start([
      { type: 'packet-generator', packetsPerSecond: 100 },
      { type: 'link-transmitter', profile: 'ofdm-5mhz' },
      { type: 'zeromq-sink', endpoint: there, socket: 'pub', framing: 'raw', paddingSamples: 2048 },
      { type: 'zeromq-source', endpoint: back, socket: 'sub', sampleRateHz: '7.68M' },
      { type: 'link-receiver', profile: 'ofdm-5mhz' },
      { type: 'packet-counter' },
    ]);
    await until(() => blockOf(pipeline, 'packet-counter').counters.packets >= 50);
    expect(blockOf(pipeline, 'link-receiver').counters.crcErrors).toBe(0);
  });
});
