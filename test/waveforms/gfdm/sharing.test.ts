import { expect, test } from 'vitest';
import { channelGains } from '../../../src/waveforms/gfdm/channel.js';
import { separateStreams } from '../../../src/waveforms/gfdm/mimo.js';
import { gfdmUsers } from '../../../src/waveforms/gfdm/users.js';
import { circulant, Dense, gfdmOf, mmseMatrix, transmitterMatrix } from '../../helpers/gfdm.js';
import { concatenate, errorDb, gaussianFloats } from '../../helpers/signals.js';

const LATTICE = { subcarrierSpacingHz: 1e3, fftSize: 16, subsymbols: 5, cyclicPrefix: 0 };
const RC = { filter: 'raised-cosine', rollOff: 0.7 } as const;
const randomChannel = (seed: number) => ({
  real: [...gaussianFloats(3, seed)],
  imaginary: [...gaussianFloats(3, -seed)],
});
const range = (first: number, last: number) => [{ first, last }];

function analyse(waveform: ReturnType<typeof gfdmOf>, samples: ArrayLike<number>) {
  const { binCount, lattice } = waveform.pulse;
  const bins = new Float32Array((samples.length / lattice.size) * binCount);
  waveform.createAnalyser().analyse(
    Float32Array.from(samples, (value) => value * lattice.amplitude),
    0,
    bins,
  );
  return bins;
}

test('users one subcarrier apart, each in its own channel, do not disturb each other', () => {
  const users = gfdmUsers({ ...LATTICE, ...RC }, [range(-8, -3), range(-1, 1), range(3, 6)]);
  const sent = users.map(({ symbolsPerBlock }, i) => gaussianFloats(2 * symbolsPerBlock, i));
  const air = users
    .map((user, i) => circulant(80, randomChannel(i + 1)).apply(transmitterMatrix(user).apply(sent[i])))
    .reduce((sum, samples) => sum.map((value, n) => value + samples[n]));
  users.forEach((user, i) => {
    const equaliser = user.createEqualiser();
    const symbols = new Float32Array(sent[i].length);
    equaliser.setChannel(
      channelGains(user.pulse, randomChannel(i + 1)),
      new Float32Array(user.pulse.binCount),
    );
    equaliser.equalise(analyse(user, air), symbols);
    expect(errorDb(symbols, sent[i])).toBeLessThan(-100);
  });
});

test('users may touch under a Dirichlet filter, but not under a raised cosine', () => {
  const touching = [range(-4, 0), range(1, 4)];
  expect(gfdmUsers(LATTICE, touching)).toHaveLength(2);
  expect(() => gfdmUsers({ ...LATTICE, ...RC }, touching)).toThrow(/users 1 and 2 overlap/);
  expect(() => gfdmUsers(LATTICE, [range(0, 1), range(5, 8)])).toThrow(/^user 2: /);
});

test.each([
  ['zero-forcing', 2, 2],
  ['zero-forcing', 4, 3],
  ['mmse', 3, 3],
  ['mmse', 1, 2],
] as const)(
  '%s with %i antennas and %i streams is the receiver of the whole dense system',
  (method, antennas, count) => {
    const [size, noisePower] = [15, 0.1];
    const waveform = gfdmOf(5, 3, { receiver: method });
    const channels = Array.from({ length: antennas }, (_, a) =>
      Array.from({ length: count }, (_, s) => randomChannel(1 + a + 9 * s)),
    );
    const paths = channels.map((row) =>
      row.map((taps) => circulant(size, taps).times(transmitterMatrix(waveform))),
    );
    const system = new Dense(antennas * size, count * size, (row, column) =>
      paths[Math.floor(row / size)][Math.floor(column / size)].at(row % size, column % size),
    );
    const receiver = mmseMatrix(system, method === 'mmse' ? noisePower : 0);
    const whole = receiver.times(system);
    const blocks = [1, 2].map((seed) => gaussianFloats(2 * antennas * size, seed));
    const part = <T extends Float32Array | Float64Array>(values: T, i: number) =>
      values.slice(2 * i * size, 2 * (i + 1) * size) as T;

    const streams = separateStreams(
      channels.map((_, a) => analyse(waveform, concatenate(blocks.map((block) => part(block, a))))),
      { gains: channels.map((row) => row.map((taps) => channelGains(waveform.pulse, taps))), noisePower },
      method,
    );
    streams.forEach(({ bins, gains, noisePowers }, s) => {
      const equaliser = waveform.createEqualiser();
      const symbols = new Float32Array(4 * size);
      equaliser.setChannel(gains, noisePowers);
      equaliser.equalise(bins, symbols);
      const bias = (i: number) => whole.at(s * size + i, s * size + i)[0];
      const expected = blocks.flatMap((block) =>
        [...part(receiver.apply(block), s)].map((value, i) => value / bias(i >> 1)),
      );
      expect(errorDb(symbols, expected)).toBeLessThan(-100);
      const errorPower = whole.rowEnergy(s * size) - bias(0) ** 2 + noisePower * receiver.rowEnergy(s * size);
      expect((equaliser.precisions[0] * errorPower) / bias(0) ** 2).toBeCloseTo(1, 4);
    });
  },
);

test('a MIMO channel that does not fit is refused', () => {
  const [one, two] = [new Float32Array(4), new Float32Array(6)];
  const separate = (antennas: Float32Array[], gains: Float32Array[][]) => () =>
    separateStreams(antennas, { gains, noisePower: 0 }, 'zero-forcing');
  expect(separate([one], [[one, one]])).toThrow(/2 streams with 1 antennas/);
  expect(separate([one, one], [[one]])).toThrow(/from every stream to every antenna/);
  expect(separate([two], [[one]])).toThrow(/whole number of blocks/);
});
