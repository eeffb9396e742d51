import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { crowdedBand } from '../../src/benchmarks/channelized-links.js';
import { expectRefusal, scratchFolder, waveloom, waveloomJson } from '../helpers/cli.js';
import { errorDb, gaussianFloats } from '../helpers/signals.js';

const floatsOf = (path: string) => new Float32Array(new Uint8Array(readFileSync(path)).buffer);
const noise = gaussianFloats(2 * 60_000, 1);

function workshop(samples: Float32Array = noise) {
  const at = scratchFolder();
  writeFileSync(at('in.cf32'), samples);
  return { at, split: ['channelize', at('in.cf32'), '--rate', '30.72M', '--out', at('parts')] };
}

test('each channel is a recording with its own centre, which rx decodes as it stands', () => {
  const { band, payloads } = crowdedBand(1);
  const { at, split } = workshop(band);
  const { sampleRate, channels } = waveloomJson([...split, '--channels', '16', '--frequency', '915M']);
  expect(sampleRate).toBe(3.84e6);
  expect(channels[5]).toMatchObject({
    offsetHz: -5.76e6,
    frequency: 909.24e6,
    path: at('parts', 'channel-05.sigmf-meta'),
  });
  expect(JSON.parse(readFileSync(channels[5].path, 'utf8')).captures[0]['core:frequency']).toBe(909.24e6);
  waveloomJson(['rx', '--profile', 'ofdm-1.4mhz', '--in', channels[5].path, '--out', at('bytes')]);
  expect(readFileSync(at('bytes')).equals(payloads[1])).toBe(true);
});

test('--join undoes an exact split', () => {
  const { at, split } = workshop();
  waveloomJson([...split, '--channels', '12', '--exact', '--edge-at-centre']);
  expect(waveloomJson(['channelize', at('parts'), '--join', '--out', at('out.cf32')]).sampleRate).toBe(
    30.72e6,
  );
  expect(errorDb(floatsOf(at('out.cf32')), noise)).toBeLessThan(-120);
});

test('a low-delay design is reported, drawn and used', () => {
  const { at, split } = workshop();
  const outputs = ['--out', at('low.json'), '--plot', at('low.svg')];
  const metrics = waveloomJson(['design', 'channelizer', '--channels', '16', '--delay', '20', ...outputs]);
  expect(metrics).toMatchObject({
    delaySamples: 20,
    reconstructionError: expect.closeTo(0.003, 4),
    reached: true,
  });
  expect(metrics.attenuationDb).toBeGreaterThan(60);
  expect(readFileSync(at('low.svg'), 'utf8')).toContain('Synthesis');
  expectRefusal([...split, '--design', at('low.json'), '--channels', '8'], /made with channels: 16/);
  waveloomJson([...split, '--design', at('low.json')]);
  waveloomJson(['channelize', at('parts'), '--join', '--out', at('out.cf32')]);
  expect(-errorDb(floatsOf(at('out.cf32')), noise)).toBeCloseTo(metrics.sirDb, 0);
});

test.each([
  [['--taps-per-channel', '2', '--attenuation-db', '60'], /attenuation.*more --taps-per-channel/],
  [['--decimation', '4', '--delay', '1'], /SIR.*more --delay/],
])('the design %j falls short, and is not written', (flags, cause) => {
  const out = scratchFolder()('bank.json');
  const { status, stderr } = waveloom(['design', 'channelizer', '--channels', '8', ...flags, '--out', out]);
  expect([status, existsSync(out)]).toEqual([1, false]);
  expect(stderr).toMatch(cause);
});

test('bad requests are refused before anything is written', () => {
  const { at, split } = workshop();
  expectRefusal([...split, '--channels', '4', '--select', '1,4'], /no channel 4/);
  expect(existsSync(at('parts'))).toBe(false);
  waveloomJson([...split, '--channels', '4', '--select', '3']);
  expectRefusal([...split, '--channels', '4'], /--force/);
  expect(existsSync(at('parts', 'channel-0.sigmf-data'))).toBe(false);
});

test('a transmultiplexer carries symbols, and its subband system a signal, but neither packets', () => {
  const { at } = workshop();
  const { sirDb } = waveloomJson(['design', 'tmux', '--system', 't5', '--out', at('t5.json')]);
  const run = (command: string, profile: string, from: string, to: string) =>
    waveloomJson([command, '--profile', at(profile), '--in', at(from), '--out', at(to)]);
  const settings = 'type: tmux, sampleRateHz: 48k, design: t5.json';
  writeFileSync(at('t5.yaml'), `version: 1\nwaveform: { ${settings} }`);
  writeFileSync(at('s5.yaml'), `version: 1\nwaveform: { ${settings}, subbandSystem: true }`);

  run('modulate', 't5.yaml', 'in.cf32', 'line.cf32');
  run('demodulate', 't5.yaml', 'line.cf32', 'symbols.cf32');
  expect(errorDb(floatsOf(at('symbols.cf32')), noise)).toBeLessThan(-sirDb + 0.5);

  run('demodulate', 's5.yaml', 'in.cf32', 'bands.cf32');
  const { delaySamples } = run('modulate', 's5.yaml', 'bands.cf32', 'copy.cf32');
  const copy = floatsOf(at('copy.cf32')).subarray(2 * delaySamples);
  expect(errorDb(copy.subarray(0, noise.length), noise)).toBeLessThan(-sirDb + 0.5);

  expectRefusal(
    ['tx', '--profile', at('t5.yaml'), '--in', at('in.cf32'), '--out', at('x.cf32')],
    /carries no packets/,
  );
});
