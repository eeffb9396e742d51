// What the soak does to the demo, round after round.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Client } from '../../src/client/index.js';
import type { DaemonProcess } from '../daemon-process.js';
import { blocksOf } from '../figures.js';
import type { Ledger } from './ledger.js';
import { comesTrue } from './patience.js';

/** Over the 250 ms that the radio's ring holds. */
const STALL_MS = 600;
/** Far over the 80 ms that the simulated radio makes up for. */
const FREEZE_MS = 1500;
const PASSING_MS = 500;

/** Each leaves the demo as it found it, and is false if it did not have the effect that it must. */
type Fault = () => Promise<boolean>;

interface Faults {
  readonly inPlace: Record<string, Fault>;
  /** Each of these starts a pipeline, and so new threads. */
  readonly restarts: Record<string, Fault>;
}

export function faultsOf(daemon: DaemonProcess, client: Client, ledger: Ledger): Faults {
  const { pipelines, radios, recordings } = client;
  const counter = async (type: string, name: string): Promise<number> =>
    blocksOf([await pipelines.get('receive')], type).reduce((sum, { counters }) => sum + counters[name], 0);
  const raises = async (type: string, name: string, action: () => Promise<unknown>): Promise<boolean> => {
    const before = await counter(type, name);
    await action();
    return comesTrue(async () => (await counter(type, name)) > before);
  };
  const sabotage = (settings: object): Promise<unknown> =>
    pipelines.changeBlocks('receive', { saboteur: { stallMs: 0, fails: false, ...settings } });
  const isRunning = ({ state }: { state: string }): boolean => state === 'running';

  const inPlace: Record<string, Fault> = {
    retune: async () => isRunning(await ledger.retune()),

    async 'a stalled worker'() {
      const overran = await raises('radio-source', 'overruns', () => sabotage({ stallMs: STALL_MS }));
      await sabotage({});
      return overran;
    },

    'a frozen process': () => raises('radio-source', 'slippedSeconds', () => daemon.freeze(FREEZE_MS)),

    async 'a burst of noise'() {
      const { description } = await radios.get('air');
      const noise = (): Promise<unknown> => radios.change('air', { channel: { noiseDbfs: -12 } });
      const damaged = await raises('link-receiver', 'crcErrors', noise);
      await radios.change('air', description);
      return damaged;
    },

    async 'another MCS'() {
      await pipelines.changeBlocks('transmit', { ofdm: { mcs: '16qam-1/2' } });
      await sleep(PASSING_MS);
      return isRunning(await pipelines.changeBlocks('transmit', { ofdm: { mcs: null } }));
    },
  };

  const restarts: Record<string, Fault> = {
    async 'a restart of the transmitter'() {
      const stopped = await client.transmitters.stop();
      return isRunning(await pipelines.start('transmit')) && stopped.length > 0;
    },

    async 'a passing pipeline'() {
      const blocks = [{ type: 'radio-source', radio: 'air' }, { type: 'spectrum' }];
      await pipelines.create({ name: 'passing', blocks });
      const flowed = await comesTrue(async () => (await pipelines.get('passing')).blocks[1].itemsOut > 0);
      await pipelines.delete('passing');
      return flowed;
    },

    async 'a recording'() {
      const { name } = await recordings.create({ radio: 'air', seconds: 0.25, format: 'cs8' });
      await comesTrue(async () => (await recordings.get(name)).state === 'finished');
      const { samples, sampleRateHz = NaN } = await recordings.get(name);
      await recordings.delete(name);
      return samples === 0.25 * sampleRateHz;
    },

    async 'a block that fails'() {
      await ledger.close();
      await sabotage({ fails: true });
      const failed = await comesTrue(async () => (await pipelines.get('receive')).state === 'failed');
      await sabotage({});
      await pipelines.start('receive');
      await ledger.open();
      return failed;
    },
  };
  return { inPlace, restarts };
}

/** Whether every link of the demo delivers new packets. */
export async function linksWork(client: Client): Promise<boolean> {
  const packets = async (): Promise<number[]> =>
    blocksOf([await client.pipelines.get('receive')], 'link-receiver').map(
      ({ counters }) => counters.packets,
    );
  const before = await packets();
  return comesTrue(async () => (await packets()).every((count, link) => count > before[link]));
}
