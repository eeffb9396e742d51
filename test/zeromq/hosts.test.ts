import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { packagePath } from '../../src/support/paths.js';
import { scratchFolder } from '../helpers/cli.js';
import { canMakeHosts, Host } from '../helpers/hosts.js';

const PATIENTLY = { timeout: 60_000, interval: 200 };

test('a decoder is killed and a link is cut: the rest go on, the gap is counted, and both rejoin', async ({
  skip,
}) => {
  skip(!canMakeHosts(), 'network namespaces need root and iproute2');
  const [hub, low, high] = ['hub', 'low', 'high'].map((name, n) => new Host(name, `192.0.2.${n + 1}`));
  hub.connect(low);
  hub.connect(high);
  const path = scratchFolder();
  const serve = (host: Host, name: string) => {
    const text = readFileSync(packagePath('config', 'hosts', `${name}.yaml`), 'utf8');
    writeFileSync(path(`${name}.yaml`), text.replaceAll('127.0.0.1', hub.address));
    return host.serve(path(`${name}.yaml`));
  };
  const link = async (host: Host) => (await host.blocks('decode')).link;
  const sink = async (name: string) => (await hub.blocks('split'))[name];
  const decodesMore = async (host: Host) => {
    const packets = async () => (await host.blocks('decode'))['packet-counter'].counters.packets;
    const before = await vi.waitFor(packets, PATIENTLY);
    await expect.poll(packets, PATIENTLY).toBeGreaterThan(before + 10);
  };

  // The order in which they start does not matter.
  const killLow = serve(low, 'decoder-low');
  serve(high, 'decoder-high');
  serve(hub, 'channelizer');
  await Promise.all([low, high].map(decodesMore));

  const { unheardSamples } = (await sink('low')).counters;
  await killLow();
  await expect
    .poll(async () => (await sink('low')).counters.unheardSamples, PATIENTLY)
    .toBeGreaterThan(unheardSamples);
  await decodesMore(high);
  const sentWhileDead = (await sink('low')).counters.unheardSamples;
  serve(low, 'decoder-low');
  await decodesMore(low);
  expect((await link(low)).counters.skippedSamples).toBeGreaterThan(sentWhileDead);
  expect((await sink('low')).counters.disconnects).toBe(1);
  expect((await link(high)).counters.disconnects).toBe(0);

  const beforeCut = await link(high);
  hub.setLink(high, 'down');
  await expect.poll(async () => (await link(high)).gauges.peers, PATIENTLY).toBe(0);
  const sentBeforeRepair = (await sink('high')).itemsIn;
  const atRepair = await link(high);
  await decodesMore(low);
  hub.setLink(high, 'up');
  await decodesMore(high);

  // The decoder's count of samples, delivered or missed, is again the channelizer's.
  const { itemsOut, gaps, counters } = await link(high);
  const position = itemsOut + counters.lostSamples + counters.skippedSamples;
  expect(position).toBeLessThanOrEqual((await sink('high')).itemsIn);
  expect(position - (itemsOut - atRepair.itemsOut)).toBeGreaterThan(sentBeforeRepair);
  expect(gaps).toBeGreaterThan(beforeCut.gaps);
  expect([counters.restarts, (await link(low)).counters.disconnects]).toEqual([0, 0]);
}, 240_000);
