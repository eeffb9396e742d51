import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { oqamMetrics } from '../../src/design/fbmc/metrics.js';
import { fmtMetrics } from '../../src/design/fmt/index.js';
import { packagePath } from '../../src/support/paths.js';
import { oqamPulses } from '../../src/waveforms/fbmc/pulses.js';
import { expectRefusal, scratchFolder, waveloom, waveloomJson } from '../helpers/cli.js';
import { TestLink } from '../helpers/link.js';

test.each([
  ['fbmc', '--method zak-low-pass --overlap-symbols 7.5', ''],
  ['fbmc', '--method two-phase --overlap-symbols 2 --ripple 0.001', ', subsymbols: 4'],
  ['fmt', '--block-samples 96 --overlap-symbols 2', ', blockSamples: 96'],
])('design %s %s gives a pulse that carries packets%s', (kind, flags, settings) => {
  const path = scratchFolder();
  const outputs = ['--out', path('pulse.json'), '--plot', path('pulse.svg')];
  const report = waveloomJson(['design', kind, '--fft-size', '64', ...flags.split(' '), ...outputs]);
  expect(Object.keys(report)).toEqual(
    expect.arrayContaining([
      'attenuationDb',
      'stopBandEnergy',
      'reconstructionError',
      'sirDb',
      'delaySamples',
    ]),
  );
  expect(readFileSync(path('pulse.svg'), 'utf8')).toContain('Impulse response');

  const waveform = `{ fftSize: 64, subcarriers: 48, design: pulse.json${settings} }`;
  writeFileSync(path('mine.yaml'), `version: 1\nbase: ${kind}-5mhz\nwaveform: ${waveform}`);
  const link = new TestLink(path('mine.yaml'));
  const air = link.air(link.frames(5, '64qam-3/4', 1000), 25, { frequencyOffsetHz: 20_000 });
  expect(link.receive([air]).sequences).toEqual(link.allSequences);
});

test.each(['fbmc-zak-5mhz', 'fbmc-two-phase-5mhz', 'fmt-sharp-5mhz', 'fmt-compact-5mhz'])(
  'the design of %s reaches what its file says',
  (name) => {
    const { kind, design, metrics } = JSON.parse(
      readFileSync(packagePath('config', 'designs', `${name}.json`), 'utf8'),
    );
    const { fftSize, blockSamples, taps } = design;
    const measured =
      kind === 'fbmc'
        ? oqamMetrics(oqamPulses(taps, fftSize), fftSize)
        : fmtMetrics(Float64Array.from(taps), fftSize, blockSamples);
    for (const [key, value] of Object.entries(measured))
      expect(metrics).toHaveProperty(key, expect.closeTo(value, 6));
  },
);

test('a missed attenuation fails, and says what would help', () => {
  const { status, stderr } = waveloom(['design', 'fbmc', '--method', 'phydyas', '--attenuation-db', '50']);
  expect(stderr).toMatch(/39\.9 dB, not 50 dB; try more --overlap-symbols/);
  expect(status).toBe(1);
});

test.each([
  ['fbmc --ripple 0.01', /only --method two-phase/],
  ['fbmc --method two-phase --overlap-symbols 3.5', /whole number from 2 to 5/],
])('design %s is refused', (words, cause) => {
  expectRefusal(['design', ...words.split(' ')], cause);
});
