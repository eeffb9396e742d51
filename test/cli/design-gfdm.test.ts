import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { allocationOf } from '../../src/measure/allocation.js';
import { EmissionMeter } from '../../src/measure/emission.js';
import { expectRefusal, scratchFolder, waveloom, waveloomJson } from '../helpers/cli.js';
import { gfdmOf } from '../helpers/gfdm.js';
import { gaussianFloats } from '../helpers/signals.js';

const design = (flags: string) => ['design', 'gfdm', ...flags.split(' ')];

test('a pulse matched to a channel beats Dirichlet there, and a profile that names it carries a file', () => {
  const at = scratchFolder();
  const flags = '--channel-taps=-1,.97+2e-2j,-0.01j --fft-size 16 --subsymbols 5';
  const matched = waveloomJson([
    ...design(`${flags} --filter channel-matched`),
    '--out',
    at('pulse.json'),
    '--plot',
    at('a.svg'),
  ]);
  expect(matched.receiverMseDb['zero-forcing']).toBeLessThan(
    waveloomJson(design(flags)).receiverMseDb['zero-forcing'] - 0.5,
  );
  expect(matched.noiseGainDb).toBeGreaterThan(0.1);
  expect(readFileSync(at('a.svg'), 'utf8')).toContain('16 subcarriers by 5 subsymbols');

  const waveform =
    '{ fftSize: 16, subsymbols: 5, subcarriers: 9, cyclicPrefix: 4, rampSamples: 0, design: pulse.json }';
  writeFileSync(at('mine.yaml'), `version: 1\nbase: gfdm-5mhz\nwaveform: ${waveform}`);
  writeFileSync(at('in'), 'over GFDM');
  waveloomJson(['tx', '--profile', at('mine.yaml'), '--in', at('in'), '--out', at('air.cf32')]);
  waveloomJson(['rx', '--profile', at('mine.yaml'), '--in', at('air.cf32'), '--out', at('out')]);
  expect(readFileSync(at('out'), 'utf8')).toBe('over GFDM');
});

test('the ramp that it finds is the shortest for the target, and the modulator leaks what it says', () => {
  const { rampSamples, leakageDb } = waveloomJson(design('--guard-subcarriers 8.3333 --leakage-db -60'));
  expect(leakageDb).toBeLessThanOrEqual(-60);
  const out = scratchFolder()('a.json');
  const { status, stderr } = waveloom([
    ...design(`--guard-subcarriers 8.3333 --leakage-db -60 --ramp ${rampSamples - 1}`),
    '--out',
    out,
  ]);
  expect([status, existsSync(out)]).toEqual([1, false]);
  expect(stderr).toMatch(/not -60 dB; allow more --guard-subcarriers or a longer --ramp/);

  const waveform = gfdmOf(128, 15, {
    subcarrierSpacingHz: 60e3,
    subcarriers: 75,
    cyclicPrefix: 36,
    rampSamples,
  });
  const samples = new Float32Array(2 * 300 * waveform.maxBlockSamples);
  waveform.createModulator().modulate(gaussianFloats(2 * 300 * waveform.symbolsPerBlock, 1), samples);
  const meter = new EmissionMeter(waveform.sampleRateHz, allocationOf(waveform));
  meter.push(samples);
  expect(Math.abs(meter.read().leakage.worseDb - leakageDb)).toBeLessThan(0.7);
});

test.each([
  ['--filter raised-cosine --roll-off 0.5 --subsymbols 4', /singular.*odd number of subsymbols/],
  ['--filter channel-matched', /needs its channel/],
  ['--channel-taps 1,,2', /list of complex numbers/],
  ['--channel-taps 0,0j', /not all zero/],
  ['--subcarriers 128', /leave nothing of 128/],
])('%s is refused', (flags, message) => expectRefusal(design(flags), message));
