import { describe, expect, test } from 'vitest';
import { createGfdmModem, createGfdmUsers } from '../../src/library/gfdm.js';
import { InputError } from '../../src/support/errors.js';
import { knownSymbols } from '../../src/waveforms/known-symbols.js';
import { errorDb, gaussianFloats, meanPower } from '../helpers/signals.js';

const LATTICE = { fftSize: 16, subsymbols: 5, cyclicPrefix: 7, rampSamples: 3 };
const MODEM = createGfdmModem({ ...LATTICE, subcarriers: 11 });
const ONE = Float32Array.of(1, 0);
/** As long as the prefix allows. */
const randomChannel = (seed: number) => gaussianFloats(2 * 8, seed).map((value) => value / 4);

/** The plain sum of convolutions, in white noise. */
function air(bursts: Float32Array[], channels: Float32Array[], noiseDbfs = -Infinity, seed = 99) {
  const samples = gaussianFloats(bursts[0].length, seed).map(
    (x) => x * Math.sqrt(10 ** (noiseDbfs / 10) / 2),
  );
  bursts.forEach((burst, i) => {
    const taps = channels[i];
    for (let n = 0; n < samples.length; n += 2) {
      for (let k = 0; k < taps.length && k <= n; k += 2) {
        samples[n] += taps[k] * burst[n - k] - taps[k + 1] * burst[n - k + 1];
        samples[n + 1] += taps[k] * burst[n - k + 1] + taps[k + 1] * burst[n - k];
      }
    }
  });
  return samples;
}

test('a burst has whole blocks and a tail, and its last block is padded', () => {
  const symbols = knownSymbols(1, 60);
  const samples = MODEM.modulate(symbols);
  expect([MODEM.symbolsPerBlock, MODEM.blockSamples, samples.length / 2]).toEqual([55, 90, 183]);
  expect(errorDb(MODEM.demodulate(samples).symbols, [...symbols, ...new Float32Array(100)])).toBeLessThan(
    -120,
  );
  expect(MODEM.modulate(new Float32Array(0))).toHaveLength(0);
  expect(MODEM.demodulate(samples.subarray(0, 2 * 89)).symbols).toHaveLength(0);
});

test('users come apart exactly, each through echoes of its own that fill the prefix', () => {
  const users = createGfdmUsers(LATTICE, [[{ first: -8, last: -1 }], [{ first: 0, last: 4 }]]);
  const sent = users.map(({ symbolsPerBlock }, i) => knownSymbols(i + 1, 3 * symbolsPerBlock));
  const channels = [1, 2].map(randomChannel);
  const samples = air(
    users.map((user, i) => user.modulate(sent[i])),
    channels,
  );
  users.forEach((user, i) =>
    expect(errorDb(user.demodulate(samples, { channel: channels[i] }).symbols, sent[i])).toBeLessThan(-100),
  );
});

describe('the variances are the errors that are left', () => {
  const noiseDbfs = -27;
  const sent = [1, 2].map((seed) => knownSymbols(seed, 400 * MODEM.symbolsPerBlock));
  const bursts = sent.map(MODEM.modulate);
  const meanDb = (powers: Float32Array) => 10 * Math.log10(powers.reduce((a, b) => a + b) / powers.length);

  test('with one antenna', () => {
    const channel = randomChannel(3);
    const { symbols, variances } = MODEM.demodulate(air([bursts[0]], [channel], noiseDbfs), {
      channel,
      noiseDbfs,
    });
    expect(meanPower(sent[0])).toBeCloseTo(1, 5);
    expect(Math.abs(errorDb(symbols, sent[0]) - meanDb(variances))).toBeLessThan(0.25);
  });

  test.each(['mmse', 'zero-forcing'] as const)('with three, and two streams separated by %s', (method) => {
    const channels = [10, 20, 30].map((seed) => [seed, seed + 1].map(randomChannel));
    const antennas = channels.map((row, i) => air(bursts, row, noiseDbfs, 50 + i));
    const streams = MODEM.separate(antennas, { channels, noiseDbfs, method });
    expect(streams).toHaveLength(2);
    streams.forEach(({ symbols, variances }, i) => {
      expect(errorDb(symbols, sent[i])).toBeLessThan(-15);
      expect(Math.abs(errorDb(symbols, sent[i]) - meanDb(variances))).toBeLessThan(0.25);
    });
  });
});

const SAMPLES = MODEM.modulate(knownSymbols(1, 55));
const loose =
  (call: unknown, ...values: unknown[]) =>
  () =>
    (call as (...all: unknown[]) => void)(...values);

test.each([
  [/settings must be a mapping/, loose(createGfdmModem, 'gfdm-5mhz')],
  [/fftsize.*did you mean "fftSize"/, loose(createGfdmModem, { fftsize: 16 })],
  [/design/, loose(createGfdmModem, { ...LATTICE, subcarriers: 3, design: 'pulse.json' })],
  [/allocations\[0\] must be/, loose(createGfdmUsers, LATTICE, [{ first: 0, last: 1 }])],
  [
    /users 1 and 2 overlap/,
    loose(createGfdmUsers, LATTICE, [[{ first: 0, last: 1 }], [{ first: 1, last: 2 }]]),
  ],
  [/symbols must be a Float32Array, not an Array/, loose(MODEM.modulate, [1, 0])],
  [/samples must hold .* in pairs, not 3 values/, loose(MODEM.demodulate, new Float32Array(3))],
  [/options must be a plain object, not a Float32Array/, loose(MODEM.demodulate, SAMPLES, ONE)],
  [/one of channel, noiseDbfs, not "snrDb"/, loose(MODEM.demodulate, SAMPLES, { snrDb: 3 })],
  [/noiseDbfs must be/, loose(MODEM.demodulate, SAMPLES, { noiseDbfs: NaN })],
  [
    /cyclicPrefix of 7, .* 1 to 8, not 9/,
    loose(MODEM.demodulate, SAMPLES, { channel: new Float32Array(18) }),
  ],
  [/must be finite/, loose(MODEM.demodulate, SAMPLES, { channel: Float32Array.of(NaN, 0) })],
  [/options must be a plain object, not undefined/, loose(MODEM.separate, [SAMPLES])],
  [/antennas must be an array/, loose(MODEM.separate, SAMPLES, { channels: [[ONE]] })],
  [/channels\[0\] must be an array/, loose(MODEM.separate, [SAMPLES], { channels: [ONE] })],
  [/from every stream to every antenna/, loose(MODEM.separate, [SAMPLES, SAMPLES], { channels: [[ONE]] })],
  [/same whole number of blocks/, loose(MODEM.separate, [SAMPLES, ONE], { channels: [[ONE], [ONE]] })],
  [/mmse or zero-forcing, not "zf"/, loose(MODEM.separate, [SAMPLES], { channels: [[ONE]], method: 'zf' })],
])('a wrong argument is refused: %s', (message, call) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});
