import { expect, test } from 'vitest';
import { designCommand } from '../../src/cli/commands/design.js';
import { embed, PATIENTLY } from '../helpers/daemon.js';

test('every designer is a job type, with its flags as settings', async () => {
  const { client } = await embed();
  const names = designCommand().commands.map((command) => `design-${command.name()}`);
  expect((await client.jobTypes.list()).map(({ name }) => name)).toEqual(['simulate', ...names]);
  const create = (settings: object) =>
    client.jobs.create({ type: 'simulate', settings: { profile: 'a', snr: 1, ...settings } });
  await expect(create({ packet: 5 })).rejects.toThrow('did you mean "packets"');
  await expect(create({ packets: 0 })).rejects.toThrow('packets is wrong. It must be a number from 1');
  await expect(create({ packets: '5' })).rejects.toThrow('packets must be a number');
  await expect(create({ snr: undefined })).rejects.toThrow('snr is missing');
  expect(await client.jobs.list()).toEqual([]);
});

test('a job shows progress and is cancelled, and the design behind it then runs and writes its file', async () => {
  const { client } = await embed();
  const endless = await client.jobs.create({
    type: 'simulate',
    settings: { profile: 'ofdm-1.4mhz', snr: '0:1:1', packets: 1e8 },
  });
  const design = await client.jobs.create({
    type: 'design-fc-tmux',
    settings: { size: 8, channels: 4, out: 'weights.json' },
  });
  await expect.poll(async () => (await client.jobs.get(endless.name)).progress?.total, PATIENTLY).toBe(2e8);
  expect((await client.jobs.list()).map(({ state }) => state)).toEqual(['running', 'queued']);
  expect((await client.jobs.stop(endless.name)).state).toBe('stopped');
  await expect
    .poll(async () => (await client.jobs.get(design.name)).state, PATIENTLY)
    .toMatch(/finished|failed/);
  const { result, error } = await client.jobs.get(design.name);
  const file = (await (await client.files.download('weights.json')).json()) as { metrics: object };
  expect([error, result]).toEqual([undefined, { ...file.metrics, reached: true }]);
  await client.jobs.delete(design.name);
  await expect(client.jobs.get(design.name)).rejects.toMatchObject({ status: 404 });
});

test("a job's error names its settings, and not the command's flags", async () => {
  const { client } = await embed();
  const { name } = await client.jobs.create({
    type: 'design-fc-tmux',
    settings: { kind: 'single-carrier', size: 8, out: 'weights.json' },
  });
  await expect.poll(async () => (await client.jobs.get(name)).state, PATIENTLY).toBe('failed');
  expect((await client.jobs.get(name)).error).toBe('a single carrier needs a "rollOff"');
});
