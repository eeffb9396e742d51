// The daemon under many clients, and under many changes. `npm run bench:api [SECONDS [CYCLES]]`.
import { once } from 'node:events';
import { Agent, get } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { WebSocket } from 'ws';
import type { Client, Pipeline } from '../src/client/index.js';
import { withDaemon, type DaemonProcess } from './daemon-process.js';
import { COLUMNS, damagedFrames, flatMemory, quantile, riseOf, verdict } from './figures.js';
import { printVerdicts, type Verdict } from './verdicts.js';

const [SECONDS = 60, CYCLES = 200] = process.argv.slice(2).map(Number);
const SETTLING_MS = 15_000;
const CLIENTS = 100;
const FRAMES_PER_SECOND = 30;
const REQUEST_INTERVAL_MS = 20;
const OVERLAP = 4;

const RADIO = { name: 'air', driver: 'simulated', sampleRateHz: '7.68M' };
const LINK = {
  name: 'link',
  blocks: [
    { type: 'packet-generator', packetsPerSecond: 400 },
    { type: 'link-transmitter', profile: 'ofdm-5mhz', mcs: '16qam-1/2' },
    { type: 'radio-sink', radio: 'air' },
    { type: 'radio-source', radio: 'air', worker: 2 },
    { type: 'link-receiver', profile: 'ofdm-5mhz' },
    { type: 'packet-counter' },
    { type: 'spectrum', from: 'radio-source', framesPerSecond: FRAMES_PER_SECOND },
  ],
};

// The client that never reads is to stay for the whole run.
const CONFIGURATION = { limits: { slowClientSeconds: 86400 }, radios: [RADIO], pipelines: [LINK] };

/** The link's samples and frames that were lost between two of its statuses. */
function losses(name: string, before: Pipeline, after: Pipeline): Verdict {
  const rise = riseOf([before], [after]);
  const samples = rise('radio-source', ({ counters }) => counters.lostSamples);
  const frames = rise('link-receiver', damagedFrames);
  const packets = rise('link-receiver', ({ counters }) => counters.packets);
  return verdict(
    name,
    `${samples} samples, ${frames} of ${packets + frames} frames`,
    'none',
    samples + frames === 0 && packets > 0,
  );
}

async function watchSpectrum(url: string, onFrame: () => void): Promise<WebSocket> {
  const socket = new WebSocket(`${url.replace('http', 'ws')}/api/v1/stream`);
  await once(socket, 'open');
  socket.on('message', (_data, isBinary) => isBinary && onFrame());
  socket.send(
    JSON.stringify({ type: 'subscribe', id: 1, topic: 'spectrum', pipeline: 'link', block: 'spectrum' }),
  );
  return socket;
}

/** Asks for the status of the pipelines again and again, and gives the time of each answer. */
async function timeRequests(url: string, durationMs: number): Promise<number[]> {
  const agent = new Agent({ keepAlive: true });
  const timesMs = [];
  for (
    const endMs = performance.now() + durationMs;
    performance.now() < endMs;
    await sleep(REQUEST_INTERVAL_MS)
  ) {
    const startMs = performance.now();
    const [response] = await once(get(`${url}/api/v1/pipelines`, { agent }), 'response');
    await response.toArray();
    if (response.statusCode !== 200) throw new Error(`the API answered ${response.statusCode}`);
    timesMs.push(performance.now() - startMs);
  }
  agent.destroy();
  return timesMs;
}

async function manyClients(daemon: DaemonProcess, client: Client): Promise<Verdict[]> {
  const url = await daemon.url;
  const frames = new Array<number>(CLIENTS).fill(0);
  const sockets = await Promise.all(frames.map((_, index) => watchSpectrum(url, () => frames[index]++)));
  const deaf = await watchSpectrum(url, () => {});
  deaf.pause();
  await timeRequests(url, SETTLING_MS);
  const [before, megabytes, cpuSeconds] = [
    await client.pipelines.get('link'),
    daemon.residentMegabytes,
    daemon.cpuSeconds,
  ];
  frames.fill(0);
  const timesMs = await timeRequests(url, 1000 * SECONDS);
  const slowest = Math.min(...frames) / SECONDS;
  const [median, tail] = [0.5, 0.99].map((share) => quantile(timesMs, share));
  const load = (daemon.cpuSeconds - cpuSeconds) / SECONDS;
  const verdicts = [
    verdict(
      `${CLIENTS} clients: the slowest`,
      `${slowest.toFixed(1)} frames/s, on ${load.toFixed(2)} cores`,
      `${FRAMES_PER_SECOND}, within 2%`,
      slowest > 0.98 * FRAMES_PER_SECOND,
    ),
    losses(`${CLIENTS} clients: lost`, before, await client.pipelines.get('link')),
    flatMemory(`${CLIENTS} clients: memory`, megabytes, daemon.residentMegabytes),
    verdict(
      `${CLIENTS} clients: API, 99th percentile`,
      `${tail.toFixed(1)} ms (median ${median.toFixed(1)})`,
      'under 20 ms',
      tail < 20,
    ),
  ];
  for (const socket of [...sockets, deaf]) socket.terminate();
  return verdicts;
}

async function churn(client: Client, cycles: number): Promise<void> {
  const blocks = [{ type: 'radio-source', radio: 'air' }, { type: 'spectrum' }];
  let begun = 0;
  const repeat = async (name: string): Promise<void> => {
    while (begun++ < cycles) {
      await client.pipelines.create({ name, blocks });
      await client.pipelines.delete(name);
    }
  };
  await Promise.all(Array.from({ length: OVERLAP }, (_, index) => repeat(`passing-${index}`)));
}

async function manyChanges(daemon: DaemonProcess, client: Client): Promise<Verdict[]> {
  await churn(client, 10 * OVERLAP);
  const [before, handles, megabytes] = [
    await client.pipelines.get('link'),
    daemon.handles,
    daemon.residentMegabytes,
  ];
  await churn(client, CYCLES);
  const name = `${CYCLES} pipelines made and deleted`;
  const level = (kind: 'threads' | 'descriptors'): Verdict =>
    verdict(
      `${name}: ${kind}`,
      `${handles[kind]} to ${daemon.handles[kind]}`,
      'level',
      daemon.handles[kind] <= handles[kind],
    );
  return [
    level('threads'),
    level('descriptors'),
    flatMemory(`${name}: memory`, megabytes, daemon.residentMegabytes),
    losses(`${name}: lost beside them`, before, await client.pipelines.get('link')),
  ];
}

const verdicts = [
  ...(SECONDS > 0 ? await withDaemon(CONFIGURATION, manyClients) : []),
  ...(CYCLES > 0 ? await withDaemon(CONFIGURATION, manyChanges) : []),
];
printVerdicts(COLUMNS, verdicts);
