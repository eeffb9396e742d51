// The files that released versions wrote or read. See README.md before changing anything here.
import { createHash } from 'node:crypto';
import { copyFileSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { designCommand } from '../../src/cli/commands/design.js';
import { readDesignFile } from '../../src/config/design-file.js';
import { loadMask } from '../../src/config/masks.js';
import { loadProfile } from '../../src/config/profiles.js';
import { readTypedFile } from '../../src/config/typed-file.js';
import { packagePath } from '../../src/support/paths.js';
import { GABOR_KIND, WindowPair } from '../../src/transforms/gabor/window-pair.js';
import { scratchFolder, waveloom, waveloomJson } from '../helpers/cli.js';
import { embed, PATIENTLY } from '../helpers/daemon.js';
import { open, readAll, readJson } from '../helpers/recordings.js';
import { errorDb } from '../helpers/signals.js';

const stored = (...parts: string[]) => packagePath('test', 'compatibility', 'formats', ...parts);
const samplesOf = (path: string) => readAll(open(path, { fallbackRateHz: 1 }));

/** What every sample in `recordings` holds: 64 samples at half scale, which turn 3/32 of a circle each. */
const TONE = Float32Array.from(
  { length: 128 },
  (_, i) => 0.5 * (i % 2 ? Math.sin : Math.cos)((2 * Math.PI * (i >> 1) * 3) / 32),
);
/** Room for the float32 arithmetic of another processor. */
const SAME_SIGNAL_DB = -100;

describe('recordings', () => {
  const TUNED = { sampleRateHz: 1.92e6, frequencyHz: 915e6 };

  test.each([
    ['raw.cf32', 1e-7, { format: 'cf32' }],
    ['raw.cs16', 2 ** -16, { format: 'cs16' }],
    ['raw.cs8', 2 ** -8, { format: 'cs8' }],
    ['raw.cu8', 1 / 254, { format: 'cu8' }],
    ['pcm.wav', 2 ** -16, { format: 'cs16', ...TUNED }],
    ['float.wav', 1e-7, { format: 'cf32', ...TUNED, frequencyHz: 5.8e9 }],
    ['pair.sigmf-meta', 2 ** -16, { format: 'cs16', ...TUNED }],
    ['archive.sigmf', 1e-7, { format: 'cf32', ...TUNED }],
  ])('%s holds the tone, to within %d', (name, tolerance, description) => {
    const reader = open(stored('recordings', name), { fallbackRateHz: 1 });
    const samples = readAll(reader);
    expect(reader).toMatchObject({ ...description, sampleCount: 64 });
    expect(Math.max(...TONE.map((value, i) => Math.abs(samples[i] - value)))).toBeLessThan(tolerance);
    expect(reader.warnings.filter((warning) => !warning.includes('changes frequency'))).toEqual([]);
  });

  test.each(['pair.sigmf-meta', 'archive.sigmf'])('%s has its retune, packet and gap', (name) => {
    expect(open(stored('recordings', name))).toMatchObject({
      fields: { 'core:description': 'A tone' },
      captures: [
        { startSample: 0, frequencyHz: 915e6 },
        { startSample: 32, frequencyHz: 916e6 },
      ],
      annotations: [
        { startSample: 8, sampleCount: 16, fields: { 'core:label': 'packet' } },
        { startSample: 32, sampleCount: 0, fields: { 'core:label': 'gap' } },
      ],
    });
  });

  test('a folder of channels joins into the tone', () => {
    const out = scratchFolder()('joined.sigmf-meta');
    waveloomJson(['channelize', stored('channels'), '--join', '--out', out]);
    expect(open(out)).toMatchObject({ ...TUNED, sampleCount: 64 });
    // The bank was designed to stray by 0.3%.
    expect(errorDb(samplesOf(out), TONE)).toBeLessThan(-48);
  });
});

describe('profiles and designs', () => {
  test('every kind of design has a sample', () => {
    const kinds = readdirSync(stored('designs')).map((name) => readJson(stored('designs', name)).kind);
    expect(kinds).toEqual(expect.arrayContaining(designCommand().commands.map((kind) => kind.name())));
  });

  const profiles = readdirSync(stored('profiles')).filter((name) => name.endsWith('.yaml'));
  test.each(profiles)('%s still makes the same signal', (name) => {
    const out = scratchFolder()('signal.cf32');
    const files = ['--in', stored('profiles', 'symbols.cf32'), '--out', out];
    waveloomJson(['modulate', '--profile', stored('profiles', name), ...files]);
    const [made, known] = [out, stored('profiles', name.replace('.yaml', '.cf32'))].map(samplesOf);
    expect(made.length).toBe(known.length);
    // In the 8-bit tables, another processor may round a word the other way.
    expect(errorDb(made, known)).toBeLessThan(name === 'nbiot-lut.yaml' ? -55 : SAME_SIGNAL_DB);
  });

  test('a profile sets its description and its link', () => {
    expect(loadProfile(stored('profiles', 'inherited.yaml'))).toMatchObject({
      description: 'A sample of the format',
      waveform: { sampleRateHz: 1.92e6, occupiedBandwidthHz: 24 * 15e3 },
      link: { maxFrequencyOffsetHz: 5e3 },
    });
  });

  test("the channelizer's design still makes the same channels", () => {
    const at = scratchFolder();
    const design = ['--design', stored('designs', 'channelizer.json')];
    waveloomJson(['channelize', stored('recordings', 'pcm.wav'), ...design, '--out', at()]);
    const channelsIn = (folder: string) =>
      Float32Array.from([0, 1, 2, 3].flatMap((n) => [...samplesOf(`${folder}/channel-${n}.sigmf-meta`)]));
    expect(errorDb(channelsIn(at()), channelsIn(stored('channels')))).toBeLessThan(SAME_SIGNAL_DB);
  });

  test('the Gabor windows are dual', () => {
    const { design } = readDesignFile(stored('designs', 'gabor.json'), GABOR_KIND, WindowPair);
    const { hop, channels, analysis, synthesis } = design;
    expect([hop, channels, analysis.length, synthesis.length]).toEqual([4, 16, 16, 16]);
    const gains = [0, 1, 2, 3].map((phase) =>
      analysis.reduce((sum, tap, n) => (n % hop === phase ? sum + channels * tap * synthesis[n] : sum), 0),
    );
    expect(gains).toEqual(new Array(4).fill(expect.closeTo(1, 9)));
  });

  test("a transmultiplexer's weights, which only other programs read, are still written the same way", () => {
    const out = scratchFolder()('weights.json');
    waveloomJson(['design', 'fc-tmux', '--size', '16', '--channels', '4', '--out', out]);
    const { version, kind, design } = readJson(stored('designs', 'fc-tmux.json'));
    const weights = design.weights.map((weight: number) => expect.closeTo(weight, 3));
    expect(readJson(out)).toMatchObject({ version, kind, design: { ...design, weights } });
  });
});

test('a mask has its limits', () => {
  const points = [
    { offsetHz: 0, limit: -10 },
    { offsetHz: 1e6, limit: -25.5 },
  ];
  expect(loadMask(stored('mask.yaml'))).toMatchObject({
    channelBandwidthHz: 1.4e6,
    transmitPowerDbm: 23,
    segments: [{ bandwidthHz: 30e3, points }],
  });
});

describe('NB-IoT', () => {
  const GRANT = ['--grant', stored('nbiot', 'grant.json')];

  test('a grant decodes its transmission', () => {
    const report = waveloomJson(['nbiot', 'decode', stored('nbiot', 'npusch.cs8'), ...GRANT]);
    expect(report).toMatchObject({ crcOk: true, payloadHex: 'c0ffee42' });
  });

  /** By the table in docs/nbiot-tables.md. */
  function readTables(path: string) {
    const bytes = new Uint8Array(readFileSync(path));
    let at = 4;
    const take = (count: number) => bytes.buffer.slice(at, (at += count));
    const constants = [...new Int32Array(take(4 * 11))];
    const [plans, addresses, words, pilots] = constants.slice(7);
    return {
      magic: Buffer.from(bytes).toString('latin1', 0, 4),
      constants,
      unit: new Float32Array(take(4))[0],
      plans: [...new Int32Array(take(32 * plans))],
      addresses: [...new Int32Array(take(4 * addresses))],
      words: [...new Int16Array(take(2 * words))],
      pilots: [...new Int8Array(take(pilots))],
      spareBytes: bytes.length - at,
    };
  }

  test('the tables for firmware are still written the same way', () => {
    const out = scratchFolder()('tables.bin');
    const flags = '--profile nbiot-3tone --word-bits 8 --group-size 1 --prefix-extrapolation'.split(' ');
    waveloom(['design', 'nbiot-lut', ...flags, ...GRANT, '--binary', out]);
    const { unit, words, ...known } = readTables(stored('nbiot', 'tables.bin'));
    const made = readTables(out);
    expect([known.magic, known.constants[0], known.spareBytes]).toEqual(['WLNB', 1, 0]);
    expect(made).toMatchObject({ ...known, unit: expect.closeTo(unit, 8) });
    expect(Math.max(...words.map((word, i) => Math.abs(made.words[i] - word)))).toBeLessThanOrEqual(1);
  });
});

test('a configuration runs, with the changes of its saved state', async () => {
  const data = scratchFolder();
  copyFileSync(stored('daemon', 'state.json'), data('.state.json'));
  const content = readTypedFile(stored('daemon', 'configuration.yaml')) as Record<string, unknown>;
  const { client, block, log } = await embed(content, data);
  expect(log.join()).not.toMatch('no longer apply');
  expect((await client.radios.list()).map(({ description }) => description)).toMatchObject([
    { name: 'air', sampleRateHz: 1.92e6, frequencyHz: 920e6, channel: { noiseDbfs: -40 } },
    { name: 'spare', sampleRateHz: 1e5 },
  ]);
  await expect
    .poll(async () => (await block('link', 'receiver')).counters.packets, PATIENTLY)
    .toBeGreaterThan(0);
  const states = (await client.pipelines.list()).map(({ name, state }) => [name, state]);
  expect(Object.fromEntries(states)).toEqual({ link: 'running', idle: 'stopped' });
  expect((await client.pipelines.get('idle')).description.blocks[1]).toMatchObject({ size: 64 });
});

test('no sample has been changed, by an edit or by the tests above', () => {
  const digests = readdirSync(stored(), { recursive: true, encoding: 'utf8' })
    .filter((name) => name !== 'SHA256SUMS' && statSync(stored(name)).isFile())
    .map(
      (name) =>
        `${createHash('sha256')
          .update(readFileSync(stored(name)))
          .digest('hex')}  ${name}`,
    );
  expect(digests.sort()).toEqual(readFileSync(stored('SHA256SUMS'), 'utf8').trimEnd().split('\n').sort());
});
