// `npm run bench:soak [-- --minutes N --no-restarts]`: the demo under clients, retunes and faults. Linux only.
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import type { Client, PipelineDescription } from '../src/client/index.js';
import { readTypedFile } from '../src/config/typed-file.js';
import { packagePath } from '../src/support/paths.js';
import { withDaemon, type DaemonProcess } from './daemon-process.js';
import { COLUMNS, quantile, verdict } from './figures.js';
import { faultsOf, linksWork } from './soak/faults.js';
import { Ledger } from './soak/ledger.js';
import { Visitors } from './soak/visitors.js';
import { printVerdicts, type Verdict } from './verdicts.js';

const { values: flags } = parseArgs({
  options: { minutes: { type: 'string', default: '30' }, 'no-restarts': { type: 'boolean' } },
});
const MINUTES = Number(flags.minutes);
/** The share of the run in which code is compiled, and heaps and logs of packets reach their sizes. */
const WARM_UP = 1 / 3;
const MAX_MEGABYTES_PER_MINUTE = 0.5;
const PAUSE_MS = 2000;

interface Reading {
  readonly minutes: number;
  readonly megabytes: number;
  readonly threads: number;
  readonly descriptors: number;
}

function auditedDemo(): object {
  const demo = readTypedFile(packagePath('config', 'demo.yaml')) as { pipelines: PipelineDescription[] };
  const receive = demo.pipelines.find(({ name }) => name === 'receive');
  receive?.blocks.push(...['auditor', 'saboteur'].map((type) => ({ type, from: 'antenna' })));
  return { ...demo, blockModules: [packagePath('bench', 'soak', 'blocks.js')] };
}

/** The slope of the line of least squares. */
function megabytesPerMinute(readings: readonly Reading[]): number {
  const sum = (term: (reading: Reading) => number): number =>
    readings.reduce((total, one) => total + term(one), 0);
  const middle = sum(({ minutes }) => minutes) / readings.length;
  return (
    sum(({ minutes, megabytes }) => (minutes - middle) * megabytes) /
    sum(({ minutes }) => (minutes - middle) ** 2)
  );
}

function resourceVerdicts(all: readonly Reading[]): Verdict[] {
  const readings = all.filter(({ minutes }) => minutes >= WARM_UP * MINUTES);
  const slope = megabytesPerMinute(readings);
  const [least, most] = [0, 1].map((share) =>
    quantile(
      readings.map(({ megabytes }) => megabytes),
      share,
    ),
  );
  const level = (kind: 'threads' | 'descriptors'): Verdict => {
    const halves = [readings.slice(0, readings.length / 2), readings.slice(readings.length / 2)];
    const [early, late] = halves.map((half) =>
      quantile(
        half.map((reading) => reading[kind]),
        0.5,
      ),
    );
    return verdict(`The daemon's ${kind}`, `${early}, then ${late}`, 'level', late <= early);
  };
  return [
    verdict(
      `Memory after minute ${(WARM_UP * MINUTES).toFixed(0)}`,
      `${slope.toFixed(2)} MB a minute, between ${least.toFixed(0)} and ${most.toFixed(0)} MB`,
      `under ${MAX_MEGABYTES_PER_MINUTE} MB a minute`,
      slope < MAX_MEGABYTES_PER_MINUTE,
    ),
    level('threads'),
    level('descriptors'),
  ];
}

async function soak(daemon: DaemonProcess, client: Client): Promise<Verdict[]> {
  // This waits its turn behind the daemon's own start.
  await client.pipelines.start('receive');
  const ledger = new Ledger(client);
  await ledger.open();
  const visitors = new Visitors(await daemon.url, client);
  const { inPlace, restarts } = faultsOf(daemon, client, ledger);
  const faults = Object.entries(flags['no-restarts'] ? inPlace : { ...inPlace, ...restarts });
  const readings: Reading[] = [];
  const failures: string[] = [];
  const startMs = performance.now();
  const minutes = (): number => (performance.now() - startMs) / 60_000;
  while (minutes() < MINUTES) {
    for (const [name, inject] of faults) {
      if (!(await inject())) failures.push(`${name} went wrong`);
      if (!(await linksWork(client))) failures.push(`a link stayed down after ${name}`);
      await sleep(PAUSE_MS);
      readings.push({ minutes: minutes(), megabytes: daemon.residentMegabytes, ...daemon.handles });
    }
    const megabytes = readings.slice(-faults.length).map((reading) => reading.megabytes.toFixed(0));
    console.error(`Minute ${minutes().toFixed(1)}: ${megabytes.join(' ')} MB, ${failures.length} failures`);
  }
  await ledger.close();
  const outcome = failures.slice(0, 3).join('; ') || 'each was seen, and every link came back';
  return [
    verdict(`${readings.length} faults and changes`, outcome, 'survived', failures.length === 0),
    ...ledger.verdicts(),
    ...(await visitors.leave()),
    ...resourceVerdicts(readings),
  ];
}

if (!(MINUTES >= 1)) throw new Error('--minutes must be 1 or more');
printVerdicts(COLUMNS, await withDaemon(auditedDemo(), soak));
