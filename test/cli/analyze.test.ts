import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { CLI, expectRefusal, scratchFolder, waveloom, waveloomJson } from '../helpers/cli.js';
import { encode, writePair } from '../helpers/recordings.js';
import { sharedPath, testWithShared } from '../helpers/shared.js';
import { concatenate, gaussianFloats, tone } from '../helpers/signals.js';

function fileOf(samples: Float32Array) {
  const path = scratchFolder()('a.cf32');
  writeFileSync(path, samples);
  return path;
}

const analyze = (samples: Float32Array, ...flags: string[]) =>
  waveloomJson(['analyze', fileOf(samples), '--rate', '1M', ...flags]);

test('measures two tones, one after the other', () => {
  const result = analyze(
    concatenate([tone(300_000, -0.1, 0.5), tone(300_000, 0.3, 0.1)]),
    '--frequency',
    '915MHz',
  );
  expect(result).toMatchObject({ sampleRate: 1e6, frequency: 915e6, samples: 600_000, warnings: [] });
  expect(result.meanPowerDbfs).toBeCloseTo(10 * Math.log10(0.13), 3);
  expect(result.paprDb).toBeCloseTo(10 * Math.log10(0.25 / 0.13), 3);
  expect(result.occupiedBandwidthHz / 400e3).toBeCloseTo(1, 2);
  expect(result.occupiedOffsetHz / 100e3).toBeCloseTo(1, 2);
});

test('--ppm places a tone where it was on the air', () => {
  // A clock 100 ppm fast tunes 100 kHz high, and samples at 1.0001 MS/s.
  const { occupiedOffsetHz } = analyze(tone(50_000, 0.25), '--frequency', '1G', '--ppm', '100');
  expect(occupiedOffsetHz).toBeCloseTo(100e3 + 0.25 * 1.0001e6, -1);
});

test('gives null for what an empty, silent or very short file does not have', () => {
  const nothing = { frequency: null, meanPowerDbfs: null, paprDb: null, occupiedBandwidthHz: null };
  expect(analyze(tone(0, 0))).toMatchObject({
    ...nothing,
    samples: 0,
    warnings: [expect.stringContaining('no samples')],
  });
  expect(analyze(tone(5000, 0, 0))).toMatchObject({ ...nothing, samples: 5000 });
  expect(analyze(tone(1, 0))).toMatchObject({ ...nothing, samples: 1, meanPowerDbfs: 0, paprDb: 0 });
});

test('leaves out NaN and infinity, and says so', () => {
  const result = analyze(tone(1000, 0.1).fill(NaN, 0, 200).fill(Infinity, 1999));
  expect(result).toMatchObject({ samples: 1000, invalidSamples: 101, meanPowerDbfs: expect.closeTo(0, 4) });
  expect(result.warnings).toEqual([expect.stringContaining('left out 101 of 1000')]);
});

test('reads standard input, and warns of its cut-off sample on standard error', () => {
  const flags = ['analyze', '-', '--format', 'sc8', '--rate', '2M'];
  const { stdout, stderr } = spawnSync(process.execPath, [CLI, ...flags], {
    input: Buffer.alloc(2_000_001, 64),
    encoding: 'utf8',
  });
  expect(stdout).toMatch(/Samples +1,000,000 \(500 ms\)\nMean power +-3\.01 dBFS/);
  expect(stderr).toMatch(/last sample of standard input is cut off/);
});

test('reports each real channel, with its band on the positive side, and plots the one asked for', () => {
  const path = scratchFolder();
  const values = tone(20_000, 0).map((_, i) =>
    i % 2 ? 0.1 * Math.cos(0.3 * Math.PI * i) : 0.5 * Math.cos(0.1 * Math.PI * i),
  );
  writePair(path('a'), encode('ri16_be', values), { 'core:datatype': 'ri16_be', 'core:num_channels': 2 });
  const result = waveloomJson(['analyze', path('a'), '--channel', '1', '--plot', path('a.svg')]);
  expect(result).toMatchObject({
    real: true,
    samples: 20_000,
    channel: 1,
    warnings: [],
    ...result.channels[1],
  });
  [
    [0.5, 100e3],
    [0.1, 300e3],
  ].forEach(([amplitude, offsetHz], channel) => {
    expect(result.channels[channel].meanPowerDbfs).toBeCloseTo(10 * Math.log10(amplitude ** 2 / 2), 2);
    expect(result.channels[channel].occupiedOffsetHz / offsetHz).toBeCloseTo(1, 2);
  });
  expect(readFileSync(path('a.svg'), 'utf8')).toMatch(/channel 1 · real[^]*Frequency \(kHz\)/);
});

test('plots a tone where and when it is', () => {
  const plot = scratchFolder()('a.png');
  const noise = gaussianFloats(100_000, 1).map((value) => 0.01 * value);
  analyze(concatenate([noise, tone(50_000, 0.25)]), '--plot', plot);
  const { width, data } = PNG.sync.read(readFileSync(plot));
  const isYellow = (x: number, y: number) =>
    data[4 * (y * width + x)] > 200 && data[4 * (y * width + x) + 2] < 80;
  const [left, right, early, late] = [84 + 256, 84 + 768, 500, 780];
  expect([isYellow(right, late), isYellow(right, early), isYellow(left, late)]).toEqual([true, false, false]);
});

test.each([
  ['silence', tone(5000, 0, 0)],
  ['NaN', tone(5000, NaN)],
  ['eight samples', tone(8, 0.1)],
])('plots %s with labelled axes', (_name, samples) => {
  const plot = scratchFolder()('a.svg');
  analyze(samples, '--plot', plot);
  const svg = readFileSync(plot, 'utf8').replace(/base64,[^"]*/g, '');
  expect(svg).toMatch(/Offset from the centre \(kHz\)[^]*Power \(dBFS\)[^]*Time \([mµ]s\)/);
  expect(svg).not.toMatch(/NaN|Infinity/);
});

test('refuses what it cannot know or must not do', () => {
  const [path, plot] = [fileOf(tone(7, 0)), scratchFolder()('a.png')];
  expectRefusal(['analyze', path], /give --rate/);
  expectRefusal(['analyze', path, '--format', 'cs61'], /did you mean "cs16"/);
  expectRefusal(['analyze', path, '--rate', '1M', '--plot', plot], /at least 8 samples/);
  writeFileSync(plot, 'precious');
  expectRefusal(['analyze', path, '--rate', '1M', '--plot', plot], /--force/);
  expect(waveloom(['analyze', fileOf(tone(99, 0)), '--rate', '1M', '--plot', plot, '--force']).status).toBe(
    0,
  );
});

testWithShared('gives the length and mean power of third-party captures', () => {
  const { captures } = JSON.parse(readFileSync(sharedPath('captures', 'expected.json'), 'utf8'));
  expect(captures.length).toBeGreaterThanOrEqual(15);
  for (const {
    file,
    sample_rate_hz: sampleRate,
    center_frequency_hz: frequency,
    samples,
    computed,
  } of captures) {
    // The logo's listed power takes its two real channels for I and Q.
    const flags = file.startsWith('sigmf_logo') ? ['--format', 'cs16'] : [];
    const result = waveloomJson(['analyze', sharedPath('captures', file), ...flags]);
    expect(result, file).toMatchObject({
      sampleRate,
      frequency,
      samples,
      meanPowerDbfs: expect.closeTo(computed.mean_power_dbfs, 2),
    });
  }
});
