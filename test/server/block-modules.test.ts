import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { defineBlock, Settings, Type } from '../../src/library/block.js';
import { loadBlockTypes } from '../../src/server/block-modules.js';
import { scratchFolder, waveloom } from '../helpers/cli.js';
import { embed, PATIENTLY, serve } from '../helpers/daemon.js';
import { codeBlocks, projectFolder } from '../helpers/docs.js';

const GUIDE = codeBlocks('docs/guides/adding-a-block.md');
const [MODULE, CONFIGURATION] = ['js', 'yaml'].map(
  (wanted) => GUIDE.find(({ language }) => language === wanted)!.code,
);

function followGuide(path = projectFolder()) {
  writeFileSync(path('clipper.mjs'), MODULE);
  writeFileSync(path('station.yaml'), CONFIGURATION);
  return path;
}

test("the guide's block runs in a link, has metrics, and takes a change through the API", async () => {
  const { url, client, block } = await serve(['--config', followGuide()('station.yaml')]);
  await expect
    .poll(async () => (await block('packet-counter')).counters.packets, PATIENTLY)
    .toBeGreaterThan(50);
  // Of a Gaussian signal, a share of exp(−limit / mean power) is over the limit. The mean is −12 dBFS.
  const clippedShare = async () => {
    const before = await block('clipper');
    await expect
      .poll(async () => (await block('clipper')).itemsIn, PATIENTLY)
      .toBeGreaterThan(before.itemsIn + 2e6);
    const after = await block('clipper');
    return (
      (after.counters.clippedSamples - before.counters.clippedSamples) / (after.itemsIn - before.itemsIn)
    );
  };
  expect(await clippedShare()).toBeCloseTo(Math.exp(-(10 ** 0.6)), 2);
  const change = {
    method: 'PATCH',
    headers: { 'content-type': 'application/json' },
    body: '{"limitDbfs": -12}',
  };
  expect((await fetch(`${url}/api/v1/pipelines/link/blocks/clipper`, change)).status).toBe(200);
  expect(await clippedShare()).toBeCloseTo(Math.exp(-1), 1);
  expect(await (await fetch(`${url}/metrics`)).text()).toMatch(
    /^waveloom_clipper_clipped_samples_total\{.* [1-9]/m,
  );

  const loading = { name: 'other', blockModules: ['clipper.mjs'], blocks: [{ type: 'packet-inlet' }] };
  await expect(client.pipelines.create(loading)).rejects.toThrow(/blockModules is not a known key/);
});

test('a module that the API could replace is refused, even behind a link', async () => {
  const path = followGuide();
  await expect(loadBlockTypes([path('clipper.mjs')], path())).rejects.toThrow(/lies in the data directory/);
  const elsewhere = scratchFolder();
  symlinkSync(path('clipper.mjs'), elsewhere('link.mjs'));
  await expect(loadBlockTypes([elsewhere('link.mjs')], path())).rejects.toThrow(/lies in the data directory/);
  mkdirSync(path('data'));
  expect((await loadBlockTypes([path('clipper.mjs')], path('data'))).at(-1)!.name).toBe('clipper');
});

test.each([
  ['is missing', undefined, /clipper.mjs does not exist/],
  ['is not JavaScript', 'export const = ;', /clipper.mjs cannot be loaded: Unexpected token/],
  ['has no block', 'export const answer = 42;', /exports nothing that defineBlock made/],
  ['takes a built-in name', MODULE.replace("'clipper'", "'spectrum'"), /already a block type "spectrum"/],
])('a module that %s is refused by its cause', (_, text, cause) => {
  const path = projectFolder();
  writeFileSync(path('station.yaml'), CONFIGURATION);
  if (text) writeFileSync(path('clipper.mjs'), text);
  const { status, stderr } = waveloom([
    'serve',
    '--config',
    path('station.yaml'),
    '--data-dir',
    path('data'),
  ]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(cause)]);
});

test('where the package is not installed, the error gives the command', () => {
  const path = followGuide(scratchFolder());
  const { stderr } = waveloom(['serve', '--config', path('station.yaml'), '--data-dir', path('data')]);
  expect(stderr).toMatch(/in its folder, run: npm install /);
});

test.each([
  [{ name: 'My Block' }, /name must be/],
  [{ output: {} }, /"output" is not a known key.*outputs/],
  [{ settings: Type.Object({}) }, /made by Settings/],
  [{ settings: Settings({ worker: Type.Number() }) }, /no setting may be called "worker"/],
  [{ inputs: { in: 'sample' } }, /one of samples, packets, spectra/],
  [{ counters: { level: '' }, gauges: { level: '' } }, /"level" cannot name/],
  [{ create: undefined }, /create must be a function/],
])('defineBlock refuses %j', (fault, cause) => {
  const sound = {
    name: 'mine',
    description: '',
    settings: Settings({}),
    inputs: {},
    outputs: {},
    create() {},
  };
  expect(() => defineBlock({ ...sound, ...fault } as never)).toThrow(cause);
});

test('a source that gives no rate is refused, and one whose work returns nothing fails', async () => {
  const path = projectFolder();
  writeFileSync(
    path('careless.mjs'),
    `import { defineBlock, Settings, Type } from 'waveloom/block';
     export default defineBlock({
       name: 'careless', description: '', inputs: {}, outputs: { out: 'samples' },
       settings: Settings({ rateHz: Type.Optional(Type.Number()) }),
       prepare: ({ rateHz }) => ({ setup: undefined, streams: { out: { sampleRateHz: rateHz } } }),
       create: () => ({ work() {} }),
     });`,
  );
  const pipeline = (settings: object) => ({
    name: 'p',
    blocks: [{ type: 'careless', ...settings }, { type: 'spectrum' }],
  });
  const { client } = await embed({
    blockModules: [path('careless.mjs')],
    pipelines: [pipeline({ rateHz: 1e6 })],
  });
  await expect
    .poll(async () => (await client.pipelines.get('p')).error?.message, PATIENTLY)
    .toMatch(/work must return/);
  await expect(client.pipelines.create({ ...pipeline({}), name: 'q' })).rejects.toThrow(
    /sampleRateHz is missing/,
  );
});
