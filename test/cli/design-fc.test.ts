import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readDesignFile } from '../../src/config/design-file.js';
import { loadProfile } from '../../src/config/profiles.js';
import { TransmuxDesign } from '../../src/design/fc-tmux/designer.js';
import { ErrorMeter } from '../../src/measure/error-vector.js';
import { packagePath } from '../../src/support/paths.js';
import { knownSymbols } from '../../src/waveforms/known-symbols.js';
import { SymbolDemodulator } from '../../src/waveforms/symbol-demodulator.js';
import { SymbolModulator } from '../../src/waveforms/symbol-modulator.js';
import { expectRefusal, scratchFolder, waveloom, waveloomJson } from '../helpers/cli.js';
import { concatenate } from '../helpers/signals.js';

/** Through the profile's own modulator and receiver, which is at mid-prefix. */
function mseOfProfile(nameOrPath: string) {
  const { waveform } = loadProfile(nameOrPath);
  const sent = knownSymbols(77, 280 * waveform.symbolsPerBlock);
  const parts: Float32Array[] = [];
  const demodulator = new SymbolDemodulator(waveform, (symbols) => parts.push(symbols.slice()));
  const modulator = new SymbolModulator(waveform, (samples) => demodulator.push(samples));
  modulator.push(sent);
  modulator.finish();
  const meter = new ErrorMeter(waveform.symbolsPerBlock);
  meter.push(concatenate(parts).subarray(0, sent.length), sent);
  return meter.read().averageDb;
}

test('a design for a changed profile gives that profile the error that was reported', () => {
  const path = scratchFolder();
  const waveform = '{ subcarriers: 24, centreHz: -780k, design: mine.json }';
  writeFileSync(path('mine.yaml'), `version: 1\nbase: fc-narrow\nwaveform: ${waveform}`);
  const report = waveloomJson(['design', 'fc', '--profile', path('mine.yaml'), '--out', path('mine.json')]);
  expect(report).toMatchObject({ reached: true, errors: [{ earlySamples: 18 }] });
  expect(mseOfProfile(path('mine.yaml'))).toBeCloseTo(report.errors[0].mseDb, -0.3);
});

test.each([
  ['fc-narrow', 1],
  ['fc-20mhz', 0],
])('%s has the error that its design records', (name, timing) => {
  const { metrics } = JSON.parse(readFileSync(packagePath('config', 'designs', `${name}.json`), 'utf8'));
  expect(mseOfProfile(name)).toBeCloseTo(metrics.errors[timing].mseDb, -0.3);
});

test('design fc-tmux writes its weights', () => {
  const out = scratchFolder()('fmt.json');
  const flags = ['--kind', 'single-carrier', '--size', '32', '--roll-off', '0.5', '--out', out];
  const { mseDb, rootRaisedCosineMseDb } = waveloomJson(['design', 'fc-tmux', ...flags]);
  expect(mseDb).toBeLessThan(rootRaisedCosineMseDb - 10);
  expect(readDesignFile(out, 'fc-tmux', TransmuxDesign).design).toMatchObject({
    overlap: 16,
    spacingBins: 25,
  });
});

test.each([
  [
    'fc --profile fc-narrow --overlap-samples 16 --scr-db -70',
    /the stop band is at -\d\d\.\d dB, not -70.0 dB/,
  ],
  ['fc-tmux --size 8 --overlap-samples 2 --channels 8 --mse-db -80', /the MSE is -\d\d\.\d dB, not -80 dB/],
])('design %s fails, and writes nothing', (command, message) => {
  const out = scratchFolder()('out.json');
  const { status, stderr } = waveloom(['design', ...command.split(' '), '--out', out]);
  expect(stderr).toMatch(message);
  expect(status).toBe(1);
  expect(existsSync(out)).toBe(false);
});

test.each([
  ['fc --fft-size 512', /give --profile, or all of/],
  ['fc --profile ofdm-5mhz', /not of type fc-ofdm/],
  ['fc --profile fc-narrow --early 37', /receiver timing must be .* 0 to 36/],
  ['fc --profile fc-narrow --guard 4M', /one more beyond the guard/],
  ['fc --profile fc-20mhz --case IV', /more than 1024 parameters/],
  ['fc-tmux --kind single-carrier --size 64 --roll-off 0.5 --spacing-bins 40', /from 48 to 64/],
])('design %s is refused', (command, cause) => expectRefusal(['design', ...command.split(' ')], cause));
