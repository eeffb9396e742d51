// `npm run bench:radio [-- SECONDS]`: the shim under the stand-in USRP, which keeps to the clock. Linux only.
import { setTimeout as sleep } from 'node:timers/promises';
import { BLOCK_TYPES } from '../src/blocks/index.js';
import { Supervisor } from '../src/pipeline/supervisor.js';
import type { Radio } from '../src/radio/radio.js';
import { Rig } from '../test/radio/devices/rig.js';
import { COLUMNS, flatMemory } from './figures.js';
import { countResources, cycleRadio } from './radio-cycle.js';
import { printVerdicts, type Verdict } from './verdicts.js';

const FULL_RATE_HZ = 61.44e6;
const STALL_MS = 200;
/** How late the host may read before the device overflows: 8 MB of socket buffer at the full rate. */
const DEVICE_BUFFER_MS = 33;
const CYCLES = 200;

const seconds = Number(process.argv[2] ?? 60);
const rig = new Rig('usrp', { source: 'ramp', patienceMs: DEVICE_BUFFER_MS });
const [unit] = rig.units;
Object.assign(process.env, rig.env);

async function withRadio(
  sampleRateHz: number,
  use: (supervisor: Supervisor) => Promise<Verdict[]>,
): Promise<Verdict[]> {
  const { driver, serial } = unit;
  const supervisor = new Supervisor({
    radios: [{ name: 'usrp', driver, serial, arguments: { type: 'b200' }, sampleRateHz, frequencyHz: 915e6 }],
    transmitPolicy: [{ lowHz: 902e6, highHz: 928e6 }],
    baseDirectory: '.',
    blockTypes: BLOCK_TYPES,
  });
  try {
    return await use(supervisor);
  } finally {
    await supervisor.close();
  }
}

const WATCH = {
  name: 'watch',
  blocks: [
    { type: 'radio-source', radio: 'usrp' },
    { type: 'spectrum', size: 4096 },
  ],
};

function none(name: string, count: number): Verdict {
  return { cells: [name, String(count), '0'], met: count === 0 };
}

async function fullRate(supervisor: Supervisor): Promise<Verdict[]> {
  const pipeline = supervisor.add(WATCH);
  await pipeline.start();
  const startMs = performance.now();
  while (performance.now() < startMs + 1000 * seconds) {
    // Busy, so that it takes a core as well as the event loop.
    for (const untilMs = performance.now() + STALL_MS; performance.now() < untilMs;);
    await sleep(STALL_MS);
  }
  const [source, spectrum] = pipeline.status().blocks;
  const elapsed = (performance.now() - startMs) / 1000;
  const share = ({ cpuSeconds }: typeof source): string =>
    `${((100 * cpuSeconds) / elapsed).toFixed(0)}% of a core`;
  const rateHz = spectrum.itemsIn / elapsed;
  return [
    {
      cells: [
        `Into the spectrum for ${seconds} s`,
        `${(rateHz / 1e6).toFixed(2)} MS/s`,
        `${FULL_RATE_HZ / 1e6} MS/s`,
      ],
      met: rateHz > 0.99 * FULL_RATE_HZ,
    },
    none('Overruns of the ring', source.counters.overruns),
    none(`Overflows of the device (pump and stand-in: ${share(source)})`, source.counters.overflows),
    none(`Samples that the spectrum missed (${share(spectrum)})`, spectrum.dropped),
  ];
}

async function loss(supervisor: Supervisor): Promise<Verdict[]> {
  await supervisor.add(WATCH).start();
  const lost = new Promise((resolve) =>
    supervisor.on('radio', ({ kind }) => kind === 'lost' && resolve(kind)),
  );
  const startMs = performance.now();
  unit.unplug();
  await lost;
  const delay = (performance.now() - startMs) / 1000;
  unit.plugIn();
  return [
    {
      cells: ['An unplugged device is reported after', `${delay.toFixed(2)} s`, 'under 3 s'],
      met: delay < 3,
    },
  ];
}

async function cycles(supervisor: Supervisor): Promise<Verdict[]> {
  const radio = supervisor.radios.get('usrp') as Radio;
  const measureAfterCycles = async (): Promise<ReturnType<typeof countResources> & { megabytes: number }> => {
    for (let cycle = 0; cycle < CYCLES; cycle++) await cycleRadio(radio);
    return { ...countResources(), megabytes: process.memoryUsage.rss() / 1e6 };
  };
  const [before, after] = [await measureAfterCycles(), await measureAfterCycles()];
  return [
    none(`Threads left by ${CYCLES} cycles`, after.threads - before.threads),
    none('Descriptors left', after.descriptors - before.descriptors),
    flatMemory('Memory left', before.megabytes, after.megabytes),
  ];
}

try {
  // The cycles come first, or the release of the large ring would hide their growth.
  const verdicts = [
    await withRadio(2e6, cycles),
    await withRadio(2e6, loss),
    await withRadio(FULL_RATE_HZ, fullRate),
  ];
  printVerdicts(COLUMNS, verdicts.flat());
} finally {
  rig.remove();
}
