// `npm run bench:daemon [-- MINUTES]`: processor and memory use of whole processes, on Linux.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Client } from '../src/client/index.js';
import type { BlockStatus } from '../src/pipeline/status.js';
import { packagePath } from '../src/support/paths.js';
import { withDaemon, type DaemonProcess } from './daemon-process.js';
import { blocksOf, COLUMNS, damagedFrames, flatMemory, riseOf } from './figures.js';
import { loadedLink } from './simulated-link.js';
import { printVerdicts, type Verdict } from './verdicts.js';

const SETTLING_MS = 10_000;
const MEASURED_MS = 30_000;
/** Long enough to weigh the one full collection that follows start-up, which takes 0.3 s. */
const IDLE_MS = 120_000;
const folder = mkdtempSync(join(tmpdir(), 'waveloom-bench-'));

function whenSettled(
  configuration: object | undefined,
  use: (daemon: DaemonProcess, client: Client) => Promise<Verdict[]>,
): Promise<Verdict[]> {
  return withDaemon(configuration, (daemon, client) => sleep(SETTLING_MS).then(() => use(daemon, client)));
}

function shareOfCore(name: string, cpuSeconds: number, limit: number, spanMs = MEASURED_MS): Verdict {
  const share = (1000 * cpuSeconds) / spanMs;
  return {
    cells: [name, `${(100 * share).toFixed(2)}% of a core`, `under ${100 * limit}%`],
    met: share < limit,
  };
}

async function idle(daemon: DaemonProcess): Promise<Verdict[]> {
  const before = daemon.cpuSeconds;
  await sleep(IDLE_MS);
  return [shareOfCore('Idle daemon', daemon.cpuSeconds - before, 0.01, IDLE_MS)];
}

async function fullLoad(daemon: DaemonProcess, name: string): Promise<Verdict[]> {
  const before = await daemon.pipelines();
  await sleep(MEASURED_MS);
  const growth = riseOf(before, await daemon.pipelines());
  const msps = growth('link-transmitter', ({ itemsOut }) => itemsOut) / MEASURED_MS / 1e3;
  const mbps = growth('link-receiver', ({ counters }) => 8 * counters.bytes) / MEASURED_MS / 1e3;
  const faults = growth('link-receiver', faultsOf);
  const flow = `${msps.toFixed(2)} MS/s, ${mbps.toFixed(1)} Mbit/s, ${faults} faults`;
  return [
    shareOfCore(
      `${name}, transmitter`,
      growth('link-transmitter', ({ cpuSeconds }) => cpuSeconds),
      0.25,
    ),
    shareOfCore(
      `${name}, receiver`,
      growth('link-receiver', ({ cpuSeconds }) => cpuSeconds),
      1,
    ),
    { cells: [`${name}, link`, flow, '30.72 MS/s, no fault'], met: msps > 30.6 && mbps > 0 && faults === 0 },
  ];
}

/** With a client that does what the dashboard does. */
async function demo(daemon: DaemonProcess, client: Client, minutes: number): Promise<Verdict[]> {
  const stream = client.stream();
  await stream.subscribe('spectrum', { pipeline: 'receive', block: 'spectrum' }, () => {}).accepted;
  const before = blocksOf(await daemon.pipelines(), 'link-receiver');
  const [startMs, startCpuSeconds] = [performance.now(), daemon.cpuSeconds];
  const megabytes: number[] = [];
  while (performance.now() - startMs < minutes * 60_000) {
    await Promise.all([daemon.pipelines(), sleep(500)]);
    megabytes.push(daemon.residentMegabytes);
  }
  stream.close();
  const peak = Math.max(...megabytes);
  const cpuPercent = (100 * (daemon.cpuSeconds - startCpuSeconds)) / (60 * minutes);
  const after = blocksOf(await daemon.pipelines(), 'link-receiver');
  const links = after.map((receiver, i): Verdict => {
    const packets = receiver.counters.packets - before[i].counters.packets;
    const faults = faultsOf(receiver) - faultsOf(before[i]);
    return {
      cells: [`Demo, ${receiver.name}`, `${packets} packets, ${faults} faults`, 'no fault'],
      met: packets > 0 && faults === 0,
    };
  });
  return [
    { cells: [`Demo, ${minutes} minutes`, `${peak.toFixed(0)} MB at most`, 'under 300 MB'], met: peak < 300 },
    {
      cells: ['Demo, all threads', `${cpuPercent.toFixed(0)}% of a core`, 'under 100%'],
      met: cpuPercent < 100,
    },
    ...links,
  ];
}

function faultsOf(receiver: BlockStatus): number {
  return receiver.gaps + damagedFrames(receiver);
}

/** The peak memory of `tx` and of `rx`, with a pipe in place of the recording, which would not fit on a disk. */
function peakMegabytesOfLink(payloadMegabytes: number): number[] {
  const reporter = `data:text/javascript,process.on("exit",()=>console.log("peak",process.resourceUsage().maxRSS))`;
  const script = `
    set -eo pipefail
    waveloom() { "$NODE" --import "$REPORTER" "$MAIN" "$@" --profile ofdm-20mhz --format cs16; }
    rm -f air && mkfifo air
    waveloom rx --in air --out /dev/null --json > rx.log &
    head -c ${payloadMegabytes}000000 /dev/urandom | waveloom tx --mcs 64qam-3/4 --packet-bytes 8000 --in - --out air
    wait $! && cat rx.log`;
  const env = {
    ...process.env,
    NODE: process.execPath,
    REPORTER: reporter,
    MAIN: packagePath('dist', 'cli', 'main.js'),
  };
  const output = execFileSync('bash', ['-c', script], { cwd: folder, encoding: 'utf8', env });
  if (!output.includes(`"bytes":${payloadMegabytes}000000,`))
    throw new Error(`the file did not arrive: ${output}`);
  return [...output.matchAll(/peak (\d+)/g)].map(([, kibibytes]) => (1024 * Number(kibibytes)) / 1e6);
}

try {
  const verdicts = await whenSettled({}, idle);
  for (const bytes of [1500, 8000]) {
    verdicts.push(
      ...(await whenSettled(loadedLink(bytes), (daemon) => fullLoad(daemon, `20 MHz, ${bytes} bytes`))),
    );
  }
  const [small, large] = [100, 1000].map(peakMegabytesOfLink);
  verdicts.push(
    ...['tx', 'rx'].map((command, i) => flatMemory(`${command}, file of 0.1 to 1 GB`, small[i], large[i])),
  );
  verdicts.push(
    ...(await whenSettled(undefined, (daemon, client) =>
      demo(daemon, client, Number(process.argv[2] ?? 10)),
    )),
  );
  printVerdicts(COLUMNS, verdicts);
} finally {
  rmSync(folder, { recursive: true });
}
