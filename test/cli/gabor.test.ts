import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { excision } from '../../src/blocks/excision.js';
import { BLOCK_TYPES } from '../../src/blocks/index.js';
import { Supervisor } from '../../src/pipeline/supervisor.js';
import { loadConfiguration } from '../../src/server/configuration.js';
import { packagePath } from '../../src/support/paths.js';
import { BlockHarness } from '../helpers/block-harness.js';
import { CLI, expectRefusal, scratchFolder, waveloom, waveloomJson } from '../helpers/cli.js';
import { sharedPath, testWithShared } from '../helpers/shared.js';
import { errorDb, gaussianFloats } from '../helpers/signals.js';

const floatsOf = (bytes: Buffer) => new Float32Array(Uint8Array.from(bytes).buffer);

test('extract of a file and excise of a pipe add up to the input', () => {
  const at = scratchFolder();
  const signal = gaussianFloats(100_000, 1);
  writeFileSync(at('in.cf32'), signal);
  const box = ['--rate', '1M', '--band=-90k:20k', '--time', '0.01:0.03'];
  expect(waveloomJson(['extract', at('in.cf32'), ...box, '--out', at('box.cf32')])).toMatchObject({
    samples: 50_000,
    sampleRate: 1e6,
  });
  const piped = spawnSync(process.execPath, [CLI, 'excise', '-', '--format', 'cf32', ...box, '--out', '-'], {
    input: signal,
  });
  const left = floatsOf(piped.stdout);
  expect(
    errorDb(
      floatsOf(readFileSync(at('box.cf32'))).map((value, i) => value + left[i]),
      signal,
    ),
  ).toBeLessThan(-120);

  expectRefusal(['extract', at('in.cf32'), ...box, '--out', at('box.cf32')], /exists already/);
  expectRefusal(['excise', at('in.cf32'), ...box, '--out', at('in.cf32'), '--force'], /also the input/);
  expectRefusal(['excise', at('in.cf32'), '--out', at('none.cf32')], /--band, --time or both/);
  expectRefusal(
    ['extract', at('in.cf32'), '--rate', '1M', '--band', '1M:2M', '--out', at('none.cf32')],
    /from the centre/,
  );
  expect(existsSync(at('none.cf32'))).toBe(false);
});

testWithShared('an NB-IoT carrier cut out of a capture at an eighth of the rate is still identified', () => {
  const path = scratchFolder()('carrier.sigmf-meta');
  const capture = [
    sharedPath('captures', 'nbiot_dl_rtlsdr_801M_1920k.cu8'),
    '--rate',
    '1.92M',
    '--frequency',
    '801M',
  ];
  const cut = waveloomJson(['extract', ...capture, '--band=43k:243k', '--decimate', '--out', path]);
  expect(cut).toMatchObject({ sampleRate: 240e3, frequency: 801.143e6, samples: 19_200 });
  const [cell] = waveloomJson(['scan', path]).cells;
  expect(cell).toMatchObject({ rat: 'nbiot', pci: 300 });
  expect(Math.abs(cut.offsetHz + cell.offsetHz - 143_400)).toBeLessThan(200);
});

test.each([
  [['--prior', 'gradient=5,spectrum-gradient', '--length', '640'], { length: 640 }],
  [['--tight'], { resultBoundRatio: expect.closeTo(1, 5) }],
])('design gabor %j makes windows with which excision gives a signal back', (flags, metrics) => {
  const path = scratchFolder()('pair.json');
  const lattice = ['--channels', '256', '--hop', '128', '--window-samples', '512'];
  const report = waveloomJson(['design', 'gabor', ...lattice, ...flags, '--out', path]);
  expect(report).toMatchObject({ boundRatio: expect.closeTo(1.3075, 3), ...metrics });
  const signal = gaussianFloats(16_000, 1);
  expect(
    errorDb(new BlockHarness(excision, { design: path }).feed(signal).finish().samples, signal),
  ).toBeLessThan(-100);
});

test('design gabor says when there is no frame, and when the length is too short for a dual', () => {
  expectRefusal(['design', 'gabor', '--window', 'hann', '--hop', '1024'], /loses part of the signal/);
  expectRefusal(['design', 'gabor', '--prior', 'gradiant'], /gradient/);
  const { status, stderr } = waveloom(['design', 'gabor', '--length', '100']);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/greater --length/)]);
});

test('excision.yaml is a valid configuration', () => {
  const { radios, pipelines } = loadConfiguration(packagePath('config', 'excision.yaml'));
  const supervisor = new Supervisor({
    radios,
    baseDirectory: packagePath('config'),
    blockTypes: BLOCK_TYPES,
  });
  onTestFinished(() => supervisor.close());
  expect(pipelines.map((pipeline) => supervisor.add(pipeline).name)).toEqual([
    'receive',
    'link',
    'interferer',
  ]);
});
