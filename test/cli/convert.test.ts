import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { CLI, expectRefusal, scratchFolder, waveloom, waveloomJson } from '../helpers/cli.js';
import {
  chunk,
  encode,
  expectValidSigmf,
  fmtChunk,
  open,
  readAll,
  readJson,
  riff,
  writePair,
} from '../helpers/recordings.js';
import { sharedPath, testWithShared } from '../helpers/shared.js';
import { errorDb, tone } from '../helpers/signals.js';

const DATA = encode('ci8', tone(10_000, 0.2, 0.9));

/** Runs a shell script in a folder, with `waveloom` as a command. */
function shell(folder: string, script: string) {
  const prelude = `set -o pipefail; waveloom() { "${process.execPath}" "${CLI}" "$@"; }`;
  return spawnSync('bash', ['-c', `${prelude}; ${script}`], { cwd: folder, encoding: 'utf8' });
}

test('a copy through WAV and an archive changes no sample, and keeps the tuning', () => {
  const path = scratchFolder();
  writeFileSync(path('g001_433.92M_250k.cs8'), DATA);
  expect(waveloomJson(['convert', path('g001_433.92M_250k.cs8'), path('a.wav')]).format).toBe('cs16');
  waveloomJson(['convert', path('a.wav'), path('a.sigmf')]);
  const report = waveloomJson(['convert', path('a.sigmf'), path('a.cs8')]);
  expect(report).toEqual({
    samples: 10_000,
    format: 'cs8',
    sampleRate: 250e3,
    frequency: 433.92e6,
    clippedSamples: 0,
  });
  expect(readFileSync(path('a.cs8')).equals(DATA)).toBe(true);
});

describe('--impair', () => {
  test('scales, shifts and adds noise as its settings say', () => {
    const path = scratchFolder();
    writeFileSync(path('in.cf32'), tone(50_000, 0.1, 0.5));
    const impair = ['--impair', 'gainDb=-20,frequencyOffsetHz=50k,noiseDbfs=-56'];
    waveloomJson(['convert', path('in.cf32'), path('out.cf32'), '--rate', '1M', ...impair]);
    const received = readAll(open(path('out.cf32'), { sampleRateHz: 1e6 }));
    expect(errorDb(received, tone(50_000, 0.15, 0.05))).toBeCloseTo(-30, 0);
  });

  test('moves the annotations with a clock offset', () => {
    const path = scratchFolder();
    writeFileSync(path('bytes'), new Uint8Array(30_000));
    waveloomJson(['tx', '--profile', 'ofdm-1.4mhz', '--in', path('bytes'), '--out', path('a.sigmf-meta')]);
    const impair = ['--impair', 'clockOffsetPpm=1000,fading.model=flat,fading.dopplerHz=10'];
    const { samples } = waveloomJson(['convert', path('a.sigmf-meta'), path('b.sigmf-meta'), ...impair]);
    const last = readJson(path('b.sigmf-meta')).annotations.at(-1);
    expect(Math.abs(last['core:sample_start'] + last['core:sample_count'] - samples)).toBeLessThan(20);
  });

  test.each([
    ['noise=-30', /noise is not a known key/],
    ['fading.model=tdl-b', /fading.model must be/],
    ['fading=flat,fading.dopplerHz=1', /"fading" is given twice/],
    ['frequencyOffsetHz=1M', /frequencyOffsetHz/],
  ])('refuses %s, and writes nothing', (settings, cause) => {
    const path = scratchFolder();
    writeFileSync(path('in.cs8'), DATA);
    expectRefusal(['convert', path('in.cs8'), path('out.cf32'), '--rate', '1M', '--impair', settings], cause);
    expect(existsSync(path('out.cf32'))).toBe(false);
  });
});

test('trims, shifts and resamples the samples and their metadata', () => {
  const path = scratchFolder();
  const extensions = [{ name: 'antenna', version: '1.0.0', optional: true }];
  const kept = { 'core:author': 'A', 'core:extensions': extensions, 'antenna:gain': { dB: [3] } };
  const edges = { 'core:freq_lower_edge': 100.1e6, 'core:freq_upper_edge': 100.3e6 };
  writePair(
    path('in'),
    encode('cf32', tone(10_000, 0.2, 0.9)),
    { ...kept, 'core:datatype': 'cf32_le', 'core:sha512': 'f'.repeat(128) },
    [
      { 'core:frequency': 100e6, 'core:datetime': '2024-12-31T23:59:59.9990005Z', 'my:key': 1 },
      { 'core:sample_start': 5000, 'core:frequency': 200e6 },
      { 'core:sample_start': 9000, 'core:frequency': 300e6 },
    ],
    [
      { 'core:sample_start': 0, 'core:sample_count': 2000 },
      { 'core:sample_start': 1000, 'core:sample_count': 3000, ...edges },
    ],
  );
  waveloomJson([
    'convert',
    path('in'),
    path('out.sigmf-meta'),
    ...'--time 0.002:0.008 --shift -150k --out-rate 400k'.split(' '),
  ]);
  const samples = readAll(open(path('out')));
  expect(samples.length).toBe(2 * 2400);
  expect(errorDb(samples.subarray(400, 4400), tone(2400, 50 / 400, 0.9).subarray(400, 4400))).toBeLessThan(
    -75,
  );
  const { global, captures, annotations } = readJson(path('out.sigmf-meta'));
  expect(global).toMatchObject({ ...kept, 'core:sample_rate': 400e3 });
  expect(global).not.toHaveProperty('core:sha512');
  expect(captures).toEqual([
    {
      'core:sample_start': 0,
      'core:frequency': 100.15e6,
      'core:datetime': '2025-01-01T00:00:00.001000500Z',
      'my:key': 1,
    },
    { 'core:sample_start': 1200, 'core:frequency': 200.15e6 },
  ]);
  expect(annotations).toEqual([{ 'core:sample_start': 0, 'core:sample_count': 800, ...edges }]);
  expect(waveloom(['convert', path('in'), path('out.wav')]).stderr).toMatch(
    /captures and annotations are left out/,
  );
});

testWithShared('third-party recordings pass the official schema after it', () => {
  const path = scratchFolder();
  for (const name of ['nbiot_ul_v16_a', 'sigmf_logo']) {
    waveloomJson(['convert', sharedPath('captures', name), path(`${name}.sigmf-meta`), '--time', '0.2:0.5']);
    expectValidSigmf(path(`${name}.sigmf-meta`));
  }
});

test('refuses, and makes nothing', () => {
  const path = scratchFolder();
  const stem = writePair(path('a'), DATA);
  expectRefusal(['convert', stem, path('b.cf32'), '--time', '1:'], /after the end .* lasts 0.01 s/);
  expectRefusal(['convert', stem, path('b.cf32'), '--time', '2:1'], /a start and a later end/);
  expectRefusal(['convert', stem, path('b.cf32'), '--shift', '600k'], /within ±500 kHz/);
  expectRefusal(['convert', stem, path('b.bin')], /--out-format/);
  expectRefusal(['convert', stem, path('a.sigmf-data'), '--force'], /also the input/);
  expect(existsSync(path('b.cf32'))).toBe(false);
});

describe('pipes', () => {
  test('carry packets from tx through convert to rx, with the reports on standard error', () => {
    const path = scratchFolder();
    writeFileSync(path('sent'), DATA.subarray(0, 4000));
    const { stderr, status } = shell(
      path(),
      `waveloom tx --profile ofdm-1.4mhz --in - --out - --json < sent |
        waveloom convert - - --format cf32 --rate 1.92M --out-rate 2.4M --out-format cu8 |
        waveloom rx --profile ofdm-1.4mhz --in - --format cu8 --rate 2.4M --out - | cmp - sent`,
    );
    expect(status, stderr).toBe(0);
    expect(stderr).toMatch(/\{"packets":3,[^]*Wrote \d+ samples of cu8[^]*Packets +3/);
  });

  test('bring a WAV of many chunks, a WAV with no size and an archive, with no flags', () => {
    const path = scratchFolder();
    const half = chunk('data', DATA.subarray(0, 10_000));
    writeFileSync(path('kiwi'), riff(fmtChunk({ bits: 8 }), half, chunk('kiwi', Buffer.alloc(10)), half));
    writeFileSync(path('crashed'), riff(fmtChunk({ bits: 8 }), chunk('data', DATA, 0)));
    writePair(path('a'), DATA);
    for (const source of ['cat kiwi', 'cat crashed', 'tar -cf- a.sigmf-data a.sigmf-meta']) {
      const { stdout, stderr } = shell(path(), `${source} | waveloom analyze - --json`);
      expect(JSON.parse(stdout || '{}').samples, stderr).toBe(10_000);
    }
  });

  test('take what a radio records, and feed one', () => {
    const { stderr, status } = shell(
      scratchFolder()(),
      `radio='--radio driver=simulated --rate 200k --format cs16'
      waveloom record $radio --samples 20000 --out - | waveloom play $radio --in - --json 1>&2`,
    );
    expect(status, stderr).toBe(0);
    expect(stderr).toMatch(/Recorded +20000 samples[^]*\{"samples":20000,/);
  });
});

describe.each([
  ['a.wav', 'a.wav'],
  ['a.sigmf', 'a.sigmf'],
  ['a.sigmf-meta', 'a.sigmf-data'],
])('%s opens', (name, dataName) => {
  const flags = ['--format', 'cs8', '--rate', '1M'];

  test('after kill -9', async () => {
    const path = scratchFolder();
    const child = spawn(process.execPath, [CLI, 'convert', '-', path(name), ...flags]);
    onTestFinished(() => void child.kill());
    child.stdin.on('error', () => {}).write(Buffer.concat(Array(10).fill(DATA)));
    const sizeBytes = () => statSync(path(dataName), { throwIfNoEntry: false })?.size ?? 0;
    await expect.poll(sizeBytes, { timeout: 30_000 }).toBeGreaterThan(150_000);
    child.kill('SIGKILL');
    await once(child, 'exit');
    expect(readAll(open(path(name))).subarray(0, 20_000)).toEqual(readAll(open(writePair(path('in'), DATA))));
  });

  test('after the disk has refused a write', () => {
    const path = scratchFolder();
    writeFileSync(path('in'), Buffer.concat(Array(10).fill(DATA)));
    const { stderr, status } = shell(path(), `ulimit -f 101; waveloom convert in ${name} ${flags.join(' ')}`);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/cannot write a\..*too large/)]);
    const reader = open(path(name));
    expect(reader.sampleCount).toBeGreaterThan(25_000);
    expect(readAll(reader).subarray(0, 20_000)).toEqual(readAll(open(writePair(path('b'), DATA))));
  });
});
