import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Random } from '../../src/dsp/random.js';
import { addressOf } from '../../src/native/memory.js';
import { RECEIVE_COUNTERS } from '../../src/radio/radio.js';
import { createCollector } from '../../src/radio/simulated/collector.js';
import { createMeters } from '../../src/stream/meters.js';
import { CHUNK_SAMPLES } from '../../src/stream/ports.js';
import { createRing, RingMemory } from '../../src/stream/ring.js';
import { blockOf, createBench, until } from '../helpers/pipelines.js';

const channel = { noiseDbfs: -120, quantisationBits: 8 };
const RADIO = { name: 'sim', driver: 'simulated', sampleRateHz: 200_000, channel };
const antenna = { type: 'radio-source', name: 'antenna', radio: 'sim' };

test('a recording sent by one pipeline reaches another once and whole, no sooner than the clock allows', async () => {
  const { start, run, path } = createBench([RADIO]);
  const burst = Buffer.from(new Random(1).bytes(2 * 50_000).map((byte) => byte | 1));
  writeFileSync(path('burst.cs8'), burst);
  const startMs = performance.now();
  const listener = await start([antenna, { type: 'file-sink', path: 'air.cs8' }]);
  const sender = await run([
    { type: 'file-source', path: 'burst.cs8', sampleRateHz: 200_000 },
    { type: 'radio-sink', radio: 'sim' },
  ]);
  expect(sender.state).toBe('finished');
  expect(sender.blocks[1]).toMatchObject({ itemsIn: 50_000, counters: { bursts: 1, underflows: 0 } });

  const { itemsOut } = blockOf(listener, 'antenna');
  expect(itemsOut / 200).toBeLessThan(performance.now() - startMs);
  await until(() => blockOf(listener, 'file-sink').itemsIn > itemsOut);
  expect((await listener.stop()).state).toBe('stopped');
  const air = readFileSync(path('air.cs8'));
  expect(air.includes(burst)).toBe(true);
  expect(air.filter((byte) => byte !== 0).length).toBe(burst.length);
});

test('a pipeline that stalls sees an overrun as a gap, and the radio can be used again', async () => {
  const { start, run } = createBench([{ ...RADIO, sampleRateHz: '1M' }]);
  const pipeline = await start([antenna, { type: 'faulty', does: 'stall' }]);
  await until(() => blockOf(pipeline, 'faulty').gaps > 0);
  await pipeline.stop();
  const { gaps, counters } = blockOf(pipeline, 'antenna');
  expect(gaps).toBeGreaterThan(0);
  expect(counters.overruns).toBeGreaterThanOrEqual(gaps);
  expect(counters.lostSamples).toBeGreaterThan(0);

  expect((await run([antenna, { type: 'head' }])).state).toBe('finished');
  expect((await run([antenna, { type: 'faulty', does: 'throw' }])).state).toBe('failed');
});

test('pipelines that come and go at once do not disturb one that stays', async () => {
  const { start, add, supervisor } = createBench([RADIO]);
  const staying = await start([antenna, { type: 'spectrum' }]);
  const visit = async (name: string) => {
    for (let round = 0; round < 10; round++) {
      await add([antenna, { type: 'radio-sink', radio: 'sim' }], name).start();
      expect(supervisor.get(name)?.state).toBe('running');
      await supervisor.remove(name);
    }
  };
  await Promise.all(['a', 'b', 'c'].map(visit));
  expect(blockOf(staying, 'antenna')).toMatchObject({ gaps: 0, counters: { overruns: 0 } });
  expect(staying.state).toBe('running');
});

test('the loss of a radio fails the pipelines that use it', async () => {
  const { start, supervisor } = createBench([RADIO]);
  const pipeline = await start([antenna, { type: 'spectrum' }]);
  await supervisor.radios.get('sim')!.close();
  expect((await pipeline.ended).error).toEqual({ block: 'antenna', message: 'radio "sim" was closed' });
});

test.runIf(process.platform === 'linux')(
  'a radio that goes on lets go of a ring whose stream has ended',
  async () => {
    const { start, supervisor } = createBench([{ ...RADIO, sampleRateHz: 1000 }]);
    await start([antenna, { type: 'spectrum' }]);
    const visit = async () => {
      // So large that it is a mapping of its own. Next to none of it is touched.
      const ring = createRing({ kind: 'samples', maxElements: CHUNK_SAMPLES, records: 8192, readers: [{}] });
      const meters = createMeters(['cpuSeconds', ...Object.keys(RECEIVE_COUNTERS)]);
      const stream = supervisor.radios.get('sim')!.receive(ring, meters);
      await stream.opened;
      const middle = addressOf(ring.memory) + BigInt(ring.memory.length >> 1);
      expect(isMapped(middle)).toBe(true);
      // Until the thread's hold on it has grown old. What dies young is collected in any case.
      await until(() => new RingMemory(ring).writerStatistics().items > 3000);
      stream.close();
      await stream.ended;
      return middle;
    };
    const isMapped = (address: bigint) =>
      [...readFileSync('/proc/self/maps', 'utf8').matchAll(/^(\w+)-(\w+) rw/gm)].some(
        ([, from, to]) => BigInt(`0x${from}`) <= address && address < BigInt(`0x${to}`),
      );
    const [address, collectHere] = [await visit(), createCollector()];
    await expect
      .poll(() => (collectHere(), isMapped(address)), { timeout: 20_000, interval: 300 })
      .toBe(false);
  },
);
