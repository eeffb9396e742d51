// `npm run bench:rate`: the highest sample rate at which a whole daemon, its simulated radio included, loses nothing.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Client } from '../src/client/index.js';
import type { BlockStatus } from '../src/pipeline/status.js';
import { withDaemon, type DaemonProcess } from './daemon-process.js';
import { blocksOf, COLUMNS, damagedFrames, riseOf, verdict } from './figures.js';
import { LINK_RATE_HZ, loadedLink, type Scene } from './simulated-link.js';
import { printVerdicts, type Verdict } from './verdicts.js';

const LOWEST_HZ = 7.68e6;
/** The most that the simulated radio takes. */
const HIGHEST_HZ = 250e6;
/** They narrow the rate down to 6%. */
const BISECTIONS = 6;
/** Code is slow until it has been compiled. What is lost meanwhile does not count. */
const WARM_UP_SECONDS = 3;
const SEARCH_SECONDS = 3;
const PROOF_SECONDS = 20;
const PROOFS = 3;
/** After a proof that fails. */
const STEP_DOWN = 0.85;
/** A ring that is fuller at the end would overrun in a longer trial. */
const MAX_FILL = 0.25;
const FFT_SIZE = 2048;

interface Load {
  readonly name: string;
  readonly targetHz: number;
  scene(client: Client, sampleRateHz: number): Promise<Scene>;
}

const LOADS: Load[] = [
  {
    name: 'A loaded link, 64qam-3/4, 1500 bytes',
    targetHz: LINK_RATE_HZ,
    // The grid of ofdm-20mhz on a faster or slower clock, so that the work for each sample stays the same.
    async scene(client, sampleRateHz) {
      const subcarrierSpacingHz = sampleRateHz / FFT_SIZE;
      const grid = { subcarrierSpacingHz, fftSize: FFT_SIZE, subcarriers: 1272, cyclicPrefix: 144 };
      const link = { maxFrequencyOffsetHz: 8 * subcarrierSpacingHz };
      const profile = JSON.stringify({ version: 1, waveform: { type: 'ofdm', ...grid }, link });
      await client.files.upload('scaled.yaml', profile, { overwrite: true });
      return loadedLink(1500, 'scaled.yaml', sampleRateHz);
    },
  },
  {
    name: 'Receiving into a spectrum of 4096 points',
    targetHz: 61.44e6,
    async scene(_client, sampleRateHz) {
      const air = { name: 'air', driver: 'simulated', sampleRateHz };
      const blocks = [
        { type: 'radio-source', radio: 'air' },
        { type: 'spectrum', size: 4096 },
      ];
      return { radios: [air], pipelines: [{ name: 'receive', blocks }] };
    },
  },
];

interface Trial {
  readonly faults: string[];
  readonly cores: number;
  readonly megabitsPerSecond: number;
}

async function watch(daemon: DaemonProcess, sampleRateHz: number, seconds: number): Promise<Trial> {
  await sleep(1000 * WARM_UP_SECONDS);
  const [before, cpuSeconds] = [await daemon.pipelines(), daemon.cpuSeconds];
  await sleep(1000 * seconds);
  const after = await daemon.pipelines();
  const rise = riseOf(before, after);
  const counted = (type: string, counter: string): number => rise(type, ({ counters }) => counters[counter]);
  const given = ({ itemsOut }: BlockStatus): number => itemsOut;
  const heard = rise('radio-source', given);
  const isLink = blocksOf(after, 'link-receiver').length > 0;
  const checks = {
    'a pipeline ended': after.some(({ state }) => state !== 'running'),
    overrun: counted('radio-source', 'lostSamples') > 0,
    'the radio fell behind':
      counted('radio-source', 'slippedSeconds') > 0 || heard < 0.98 * sampleRateHz * seconds,
    'a backlog': blocksOf(after, 'radio-source')[0].ringFill > MAX_FILL,
    'the spectrum missed samples': rise('spectrum', ({ dropped }) => dropped) > 0,
    'the transmitter fell behind': isLink && rise('radio-sink', ({ itemsIn }) => itemsIn) < 0.995 * heard,
    'frames were lost':
      rise('link-receiver', damagedFrames) > 0 ||
      counted('link-receiver', 'packets') < 0.98 * counted('radio-sink', 'bursts'),
  };
  return {
    faults: Object.entries(checks).flatMap(([fault, happened]) => (happened ? [fault] : [])),
    cores: (daemon.cpuSeconds - cpuSeconds) / seconds,
    megabitsPerSecond: (8 * counted('link-receiver', 'bytes')) / seconds / 1e6,
  };
}

async function highestRate(load: Load, daemon: DaemonProcess, client: Client): Promise<Verdict> {
  const attempt = async (wantedHz: number, seconds: number): Promise<Trial> => {
    const sampleRateHz = FFT_SIZE * Math.floor(wantedHz / FFT_SIZE);
    const { radios, pipelines } = await load.scene(client, sampleRateHz);
    await client.radios.create(radios[0]);
    for (const pipeline of pipelines) await client.pipelines.create(pipeline);
    const trial = await watch(daemon, sampleRateHz, seconds);
    for (const { name } of pipelines) await client.pipelines.delete(name);
    await client.radios.delete(radios[0].name);
    console.error(`${formatRate(sampleRateHz)} for ${seconds} s: ${trial.faults.join(', ') || 'no loss'}`);
    return trial;
  };

  let [goodHz, badHz] = [LOWEST_HZ, HIGHEST_HZ];
  for (let step = 0; step < BISECTIONS; step++) {
    const middleHz = Math.sqrt(goodHz * badHz);
    if ((await attempt(middleHz, SEARCH_SECONDS)).faults.length === 0) goodHz = middleHz;
    else badHz = middleHz;
  }
  const target = `${load.targetHz / 1e6} MS/s`;
  let rateHz = badHz === HIGHEST_HZ ? HIGHEST_HZ : goodHz;
  for (let proof = 0; proof < PROOFS; proof++, rateHz *= STEP_DOWN) {
    const { faults, cores, megabitsPerSecond } = await attempt(rateHz, PROOF_SECONDS);
    if (faults.length > 0) continue;
    const facts = [
      `${formatRate(rateHz)} for ${PROOF_SECONDS} s`,
      ...(rateHz === HIGHEST_HZ ? ["the simulated radio's limit"] : []),
      ...(megabitsPerSecond > 0 ? [`${megabitsPerSecond.toFixed(0)} Mbit/s`] : []),
      `${cores.toFixed(2)} cores`,
    ];
    return verdict(load.name, facts.join(', '), target, rateHz >= load.targetHz);
  }
  return verdict(load.name, `loss even at ${formatRate(rateHz / STEP_DOWN)}`, target, false);
}

function formatRate(rateHz: number): string {
  return `${(rateHz / 1e6).toFixed(1)} MS/s`;
}

const verdicts = [];
for (const load of LOADS)
  verdicts.push(await withDaemon({}, (daemon, client) => highestRate(load, daemon, client)));
printVerdicts(COLUMNS, verdicts);
