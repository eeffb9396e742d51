import { describe, expect, test } from 'vitest';
import { meanSquareError } from '../../../src/design/gfdm/errors.js';
import { channelGains } from '../../../src/waveforms/gfdm/channel.js';
import { RECEIVER_NAMES, type ReceiverName } from '../../../src/waveforms/gfdm/receivers/weights.js';
import type { GfdmSettings } from '../../../src/waveforms/gfdm/settings.js';
import {
  circulant,
  Dense,
  gfdmOf,
  mmseMatrix,
  STATIC_CHANNEL,
  times,
  transmitterMatrix,
} from '../../helpers/gfdm.js';
import { ALL_BACKENDS, withBackend } from '../../helpers/kernels.js';
import { errorDb, gaussianFloats } from '../../helpers/signals.js';

const NOISE_POWER = 0.05;
const FLAT = { real: [0.6], imaginary: [-0.3] };
const RC = { filter: 'raised-cosine', rollOff: 0.7 } as const;
const RRC = { filter: 'root-raised-cosine', rollOff: 1 } as const;
const RANDOM_PHASES = {
  filter: 'constant-magnitude',
  phasesDegrees: [...gaussianFloats(32, 1)].map((value) => 200 * value),
} as const;
type Waveform = ReturnType<typeof gfdmOf>;

/** Unbiased symbols and their precisions, from samples at the scale of the definition. */
function receive(waveform: Waveform, channel: typeof FLAT, samples: Float32Array) {
  const { pulse } = waveform;
  const blocks = samples.length / (2 * pulse.lattice.size);
  const [bins, symbols] = [pulse.binCount, waveform.symbolsPerBlock].map(
    (n) => new Float32Array(2 * blocks * n),
  );
  const equaliser = waveform.createEqualiser();
  // An earlier channel must leave no trace.
  equaliser.setChannel(gaussianFloats(2 * pulse.binCount, 5), new Float32Array(pulse.binCount).fill(1));
  equaliser.setChannel(channelGains(pulse, channel), new Float32Array(pulse.binCount).fill(NOISE_POWER));
  waveform.createAnalyser().analyse(
    samples.map((value) => value * pulse.lattice.amplitude),
    0,
    bins,
  );
  equaliser.equalise(bins, symbols);
  return { symbols, precisions: equaliser.precisions };
}

/** A linear receiver with its bias taken out, and the reciprocals of the error variances that it then has. */
function unbias(receiver: Dense, through: Dense) {
  const whole = receiver.times(through);
  const bias = (row: number) => whole.at(row, row)[0];
  return {
    matrix: new Dense(receiver.rows, receiver.columns, (row, n) =>
      times(receiver.at(row, n), [1 / bias(row), 0]),
    ),
    precisions: Array.from({ length: receiver.rows }, (_, row) => {
      return bias(row) ** 2 / (whole.rowEnergy(row) - bias(row) ** 2 + NOISE_POWER * receiver.rowEnergy(row));
    }),
  };
}

function denseReceiver(name: ReceiverName, sent: Dense, channel: Dense) {
  if (name === 'matched-filter') return sent.adjoint().times(mmseMatrix(channel, 0));
  return mmseMatrix(channel.times(sent), name === 'zero-forcing' ? 0 : NOISE_POWER);
}

test.each<[ReceiverName, number, number, Partial<GfdmSettings>, typeof FLAT]>([
  ['matched-filter', 8, 5, RRC, STATIC_CHANNEL],
  ['matched-filter', 8, 5, { ...RC, subcarriers: 3 }, STATIC_CHANNEL],
  ['zero-forcing', 8, 5, RC, STATIC_CHANNEL],
  ['zero-forcing', 6, 3, { filter: 'martin', tones: 3 }, STATIC_CHANNEL],
  ['zero-forcing', 8, 4, RANDOM_PHASES, STATIC_CHANNEL],
  ['mmse', 8, 4, RANDOM_PHASES, STATIC_CHANNEL],
  ['mmse', 21, 18, { filter: 'modified-dirichlet', subcarriers: 5 }, STATIC_CHANNEL],
  ['mmse', 8, 5, RRC, FLAT],
  ['mmse', 8, 4, { ...RC, allowSingular: true }, FLAT],
  ['approximated-mmse', 8, 4, RANDOM_PHASES, STATIC_CHANNEL],
  ['approximated-mmse', 8, 5, RC, FLAT],
  ['exact-mmse', 8, 5, RRC, STATIC_CHANNEL],
  ['exact-mmse', 6, 3, { filter: 'martin', tones: 4 }, STATIC_CHANNEL],
  ['exact-mmse', 8, 4, RANDOM_PHASES, STATIC_CHANNEL],
  [
    'exact-mmse',
    12,
    3,
    { ...RC, subcarriers: [-5, 0].map((first) => ({ first, last: first + 3 })) },
    STATIC_CHANNEL,
  ],
  ['exact-mmse', 16, 8, { ...RC, allowSingular: true }, STATIC_CHANNEL],
])('%s at %i by %i, case %#, is its dense matrix, variances and all', (receiver, K, M, settings, taps) => {
  const waveform = gfdmOf(K, M, { ...settings, receiver });
  const [sent, channel] = [transmitterMatrix(waveform), circulant(K * M, taps)];
  const expected = unbias(denseReceiver(receiver, sent, channel), channel.times(sent));
  const samples = gaussianFloats(4 * K * M, 1);
  const expectedSymbols = [0, 1].flatMap((block) => [
    ...expected.matrix.apply(samples.subarray(2 * block * K * M)),
  ]);
  for (const backend of ALL_BACKENDS) {
    const { symbols, precisions } = withBackend(backend, () => receive(waveform, taps, samples));
    expect(errorDb(symbols, expectedSymbols), backend).toBeLessThan(-110);
    expect(errorDb(precisions, expected.precisions), backend).toBeLessThan(-110);
  }
});

describe.each([8, 5])('where a receiver is not exact, with %i of 8 subcarriers', (subcarriers) => {
  test.each(['zero-forcing', 'mmse', 'approximated-mmse'] as const)(
    '%s is unbiased and knows its errors',
    (receiver) => {
      const waveform = gfdmOf(8, 5, { ...RRC, subcarriers, receiver });
      // Its answers to an impulse at each sample are its matrix.
      const impulses = Float32Array.from(new Dense(40, 40).plusIdentity(1).values);
      const { symbols, precisions } = receive(waveform, STATIC_CHANNEL, impulses);
      const count = waveform.symbolsPerBlock;
      const matrix = new Dense(count, 40, (row, n) => [
        symbols[2 * (n * count + row)],
        symbols[2 * (n * count + row) + 1],
      ]);
      const expected = unbias(matrix, circulant(40, STATIC_CHANNEL).times(transmitterMatrix(waveform)));
      expect(errorDb(matrix.values, expected.matrix.values)).toBeLessThan(-110);
      expect(errorDb(precisions, expected.precisions)).toBeLessThan(-100);
    },
  );
});

test('the nearer a receiver is to exact MMSE, the less error it leaves', () => {
  const errors = (['exact-mmse', 'approximated-mmse', 'mmse', 'zero-forcing'] as const).map((receiver) => {
    const waveform = gfdmOf(8, 5, { ...RC, receiver });
    return meanSquareError(
      waveform.createEqualiser(),
      channelGains(waveform.pulse, STATIC_CHANNEL),
      NOISE_POWER,
    );
  });
  errors.slice(1).forEach((error, i) => expect(error).toBeGreaterThan(errors[i]));
});

test.each([...RECEIVER_NAMES.map((name) => [name, RC] as const), ['mmse', {}] as const])(
  '%s stays finite in a dead or a noiseless channel, and says which it is',
  (receiver, filter) => {
    const waveform = gfdmOf(8, 5, { ...filter, subcarriers: 5, receiver });
    const { binCount } = waveform.pulse;
    const equaliser = waveform.createEqualiser();
    const symbols = new Float32Array(2 * waveform.symbolsPerBlock);
    for (const [gain, noisePower] of [0, 1].flatMap((gain) => [0, 1].map((noise) => [gain, noise]))) {
      equaliser.setChannel(
        channelGains(waveform.pulse, { real: [gain] }),
        new Float32Array(binCount).fill(noisePower),
      );
      equaliser.equalise(gaussianFloats(2 * binCount, 1), symbols);
      expect([...symbols, ...equaliser.precisions].every(Number.isFinite)).toBe(true);
      for (const precision of equaliser.precisions) expect(precision > 0.01).toBe(gain > 0);
    }
  },
);
