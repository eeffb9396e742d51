import { readFileSync, writeFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { Pull, Push } from 'zeromq';
import { blockOf, createBench, until } from '../helpers/pipelines.js';
import { freeEndpoint } from '../helpers/ports.js';

const TONE = { type: 'tone-source', sampleRateHz: 1e6 };

/** More than all the queues between two ends hold. */
function writeRamp(path: string, count = 3_000_000) {
  const bytes = Buffer.from(Float32Array.from({ length: 2 * count }, (_, i) => i).buffer);
  writeFileSync(path, bytes);
  return bytes;
}

function player(path: string) {
  return { type: 'file-source', path, sampleRateHz: 1e6 };
}

test.each([true, false])(
  'push waits for its peer, and both ends finish (the sink binds: %s)',
  async (bind) => {
    const { path, start } = createBench();
    const endpoint = await freeEndpoint();
    const sent = writeRamp(path('in.cf32'));
    const sink = { type: 'zeromq-sink', endpoint, socket: 'push', framing: 'waveloom', bind };
    const sender = await start([player('in.cf32'), sink]);
    await until(() => blockOf(sender, 'zeromq-sink').ringFill > 0.7);
    const receiver = await start([
      { type: 'zeromq-source', endpoint, socket: 'pull', sampleRateHz: 1e6, bind: !bind },
      { type: 'file-sink', path: 'out.cf32' },
    ]);
    expect((await Promise.all([sender.ended, receiver.ended])).map(({ state }) => state)).toEqual([
      'finished',
      'finished',
    ]);
    expect(readFileSync(path('out.cf32')).equals(sent)).toBe(true);
    expect(blockOf(receiver, 'zeromq-source').gaps).toBe(0);
  },
);

test('a plain socket gets every raw sample, and the sink finishes only once it has left', async () => {
  const { path, start } = createBench();
  const endpoint = await freeEndpoint();
  const sent = writeRamp(path('in.cf32'), 100_000);
  const sender = await start([
    player('in.cf32'),
    { type: 'zeromq-sink', endpoint, socket: 'push', framing: 'raw' },
  ]);
  const peer = new Pull();
  onTestFinished(() => peer.close());
  peer.connect(endpoint);
  const frames: Buffer[] = [];
  while (Buffer.concat(frames).length < sent.length) frames.push(...(await peer.receive()));
  expect([Buffer.concat(frames).equals(sent), sender.state]).toEqual([true, 'running']);
  peer.close();
  expect((await sender.ended).state).toBe('finished');
});

test('pub never waits, and what a stalled subscriber misses is counted to the sample', async () => {
  const { start, run } = createBench();
  const [gate, endpoint] = [await freeEndpoint(), await freeEndpoint()];
  const source = { type: 'zeromq-source', sampleRateHz: 1e6 };
  const sink = { type: 'zeromq-sink', framing: 'waveloom', format: 'cs16' };
  const count = 60_000_000;
  const publisher = await start([
    { ...source, endpoint: gate, socket: 'pull' },
    { ...sink, endpoint, socket: 'pub' },
  ]);
  // It takes nothing while the sink at its end has no peer.
  const stall = await freeEndpoint();
  const subscriber = await start([
    { ...source, endpoint, socket: 'sub' },
    { ...sink, endpoint: stall, socket: 'push' },
  ]);
  await until(() => blockOf(publisher, 'zeromq-sink').gauges.peers === 1);
  await run([TONE, { type: 'sample-limit', count }, { ...sink, endpoint: gate, socket: 'push' }]);
  await until(() => blockOf(publisher, 'zeromq-sink').itemsIn === count);
  await run([{ ...source, endpoint: stall, socket: 'pull' }, { type: 'spectrum' }]);
  const { itemsOut, gaps, counters } = blockOf(subscriber, 'zeromq-source');
  expect(Math.min(gaps, counters.lostSamples)).toBeGreaterThan(0);
  expect(itemsOut + counters.lostSamples + counters.skippedSamples).toBe(count);
});

test('a message that is not samples fails the pipeline with its cause', async () => {
  const { start } = createBench();
  const endpoint = await freeEndpoint();
  const receiver = await start([
    { type: 'zeromq-source', endpoint, socket: 'pull', sampleRateHz: 1e6, bind: true },
    { type: 'spectrum' },
  ]);
  const peer = new Push({ linger: 0 });
  onTestFinished(() => peer.close());
  peer.connect(endpoint);
  await peer.send('hello');
  expect((await receiver.ended).error).toEqual({
    block: 'zeromq-source',
    message: expect.stringMatching(/5 bytes is not a whole number of cf32 samples/),
  });
});

test('a port in use is named, and is free again as soon as its holder has stopped', async () => {
  const { start } = createBench();
  const blocks = [
    TONE,
    { type: 'zeromq-sink', endpoint: await freeEndpoint(), socket: 'push', framing: 'raw' },
  ];
  const holder = await start(blocks);
  expect((await (await start(blocks)).ended).error?.message).toMatch(/cannot listen on .*already in use/);
  expect((await holder.stop()).state).toBe('stopped');
  expect((await start(blocks)).state).toBe('running');
});

test.each([
  ['ipc://samples:1', /must start with tcp:\/\//],
  ['tcp://*:7410', /names no host to connect to/],
  ['tcp://127.0.0.1', /is not an endpoint/],
])('the endpoint %s is refused', (endpoint, cause) => {
  const source = { type: 'zeromq-source', endpoint, socket: 'sub', sampleRateHz: 1e6 };
  expect(() => createBench().add([source, { type: 'spectrum' }])).toThrow(cause);
});

test('a worker that dies beside an open socket takes only its pipeline with it', async () => {
  const { start, run } = createBench();
  const endpoint = await freeEndpoint();
  const sender = await start([TONE, { type: 'zeromq-sink', endpoint, socket: 'push', framing: 'raw' }]);
  const source = { type: 'zeromq-source', endpoint, socket: 'pull', sampleRateHz: 1e6 };
  expect((await run([source, { type: 'faulty', does: 'exit' }])).state).toBe('failed');
  await until(() => blockOf(sender, 'zeromq-sink').counters.disconnects === 1);
  expect(sender.state).toBe('running');
});
