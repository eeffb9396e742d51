import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { expectRefusal, scratchFolder, waveloom, waveloomJson } from '../helpers/cli.js';
import { errorDb, gaussianFloats } from '../helpers/signals.js';

const DESIGN = ['design', 'window-filter'];

test('a design records its command, and a profile that names it modulates and demodulates', () => {
  const at = scratchFolder();
  const report = waveloomJson([...DESIGN, '--out', at('my design.json'), '--force', '--emission-db', '-45']);
  expect(report).toMatchObject({ emissionDb: expect.closeTo(-45.55, 1), reached: true });
  expect(JSON.parse(readFileSync(at('my design.json'), 'utf8'))).toMatchObject({
    version: 1,
    kind: 'window-filter',
    command: "waveloom design window-filter --emission-db -45 --out 'my design.json'",
    metrics: { emissionDb: report.emissionDb },
  });
  expectRefusal([...DESIGN, '--out', at('my design.json')], /--force/);

  const waveform =
    '{ type: window-filter, fftSize: 128, subcarriers: 12, cyclicPrefix: 32, design: my design.json }';
  const symbols = gaussianFloats(2 * 12 * 5, 1);
  const profile = ['--profile', at('mine.yaml')];
  writeFileSync(at('mine.yaml'), `version: 1\nwaveform: ${waveform}`);
  writeFileSync(at('in.cf32'), symbols);
  const { samples } = waveloomJson(['modulate', ...profile, '--in', at('in.cf32'), '--out', at('air.cf32')]);
  expect(samples).toBe(5 * 160 + 16);
  waveloomJson(['demodulate', ...profile, '--in', at('air.cf32'), '--out', at('out.cf32')]);
  expect(
    errorDb(new Float32Array(new Uint8Array(readFileSync(at('out.cf32'))).buffer), symbols),
  ).toBeLessThan(-110);
});

test.each([
  ['filter', -40.05],
  ['window', -31.84],
])('a %s alone misses −45 dB, and that is reported', (method, emissionDb) => {
  const out = scratchFolder()('a.json');
  const { status, stdout, stderr } = waveloom([
    ...DESIGN,
    '--method',
    method,
    '--emission-db=-45',
    '--out',
    out,
    '--json',
  ]);
  expect(status).toBe(1);
  expect(stderr).toMatch(/not reached.*more --guard-subcarriers/);
  expect(JSON.parse(stdout)).toMatchObject({ emissionDb: expect.closeTo(emissionDb, 1), reached: false });
  expect(existsSync(out)).toBe(false);
});

test.each([
  [['--guard-subcarriers', 'wide'], /--guard-subcarriers/],
  [['--method', 'window', '--taps', '9'], /takes no --taps/],
  [['--out', 'design.yaml'], /must end in \.json/],
])('refuses %j', (flags, cause) => expectRefusal([...DESIGN, ...flags], cause));
