import { expect, test } from 'vitest';
import { meanSquareError } from '../../../src/design/gfdm/errors.js';
import { channelGains } from '../../../src/waveforms/gfdm/channel.js';
import { InputError } from '../../../src/support/errors.js';
import { powerAt } from '../../../src/waveforms/gfdm/grid.js';
import type { GfdmSettings } from '../../../src/waveforms/gfdm/settings.js';
import {
  circulant,
  Dense,
  gfdmOf,
  mmseMatrix,
  STATIC_CHANNEL,
  transmitterMatrix,
  turn,
} from '../../helpers/gfdm.js';
import { errorDb, gaussianFloats, meanPower } from '../../helpers/signals.js';

const RC = { filter: 'raised-cosine', rollOff: 0.7 } as const;
const RRC = { filter: 'root-raised-cosine', rollOff: 1 } as const;
const PHASES = [...gaussianFloats(32, 1)].map((value) => 200 * value);
type Case<Expected> = [number, number, Partial<GfdmSettings>, Expected];

test.each<Case<number>>([
  [8, 5, RC, 1.269],
  [8, 5, RRC, 2.207],
  [8, 4, { ...RC, halfBinShift: true }, 1.182],
  [32, 16, { ...RC, halfBinShift: true }, 1.692],
  [16, 3, { filter: 'martin', tones: 3 }, 1.341],
  [16, 5, { filter: 'martin', tones: 4 }, 1.218],
])('the noise gain at %i by %i of %o is %f, as in an independent model', (K, M, settings, expected) => {
  const { pulse } = gfdmOf(K, M, settings);
  expect(pulse.noiseGain).toBeCloseTo(expected, 3);
  expect(pulse.unitary).toBe(false);
});

test.each<Partial<GfdmSettings>>([
  { filter: 'dirichlet' },
  { filter: 'modified-dirichlet' },
  { filter: 'constant-magnitude', phasesDegrees: PHASES },
])('the $filter filter makes a unitary matrix', (settings) => {
  const waveform = gfdmOf(8, 4, settings);
  const matrix = transmitterMatrix(waveform);
  expect(
    errorDb(matrix.adjoint().times(matrix).values, new Dense(32, 32).plusIdentity(1).values),
  ).toBeLessThan(-250);
  expect(waveform.pulse.unitary).toBe(true);
  expect(waveform.pulse.noiseGain).toBeCloseTo(1, 12);
});

test('a constant-magnitude filter has the characteristic matrix that it was given', () => {
  const g = gfdmOf(8, 4, { filter: 'constant-magnitude', phasesDegrees: PHASES }).pulse.samples();
  const alongM = new Dense(32, 32, (to, n) =>
    to % 8 === n % 8 ? turn((-(to >> 3) * (n >> 3)) / 4) : [0, 0],
  );
  const characteristic = alongM.apply(g).map((value) => value * Math.sqrt(8));
  expect(
    errorDb(
      characteristic,
      PHASES.flatMap((degrees) => turn(degrees / 360)),
    ),
  ).toBeLessThan(-250);
});

test("a user's pulse is sent as it is, at unit energy", () => {
  const taps = gaussianFloats(30, 2);
  const part = (first: number) => [...taps.filter((_, i) => i % 2 === first)];
  const { pulse } = gfdmOf(5, 3, { filter: 'custom', pulse: { real: part(0), imaginary: part(1) } });
  const norm = Math.sqrt(15 * meanPower(taps));
  expect(
    errorDb(
      pulse.samples(),
      [...taps].map((value) => value / norm),
    ),
  ).toBeLessThan(-250);
});

test.each([
  [{ filter: 'dirichlet' }, 35.036],
  [{ filter: 'channel-matched', channel: STATIC_CHANNEL }, 17.569],
] as const)(
  "in the paper's static channel, zero forcing with %o leaves %f times the noise",
  (settings, expected) => {
    const waveform = gfdmOf(8, 4, { ...settings, receiver: 'zero-forcing' });
    const gains = channelGains(waveform.pulse, STATIC_CHANNEL);
    expect(meanSquareError(waveform.createEqualiser(), gains, 1)).toBeCloseTo(expected, 2);
    const inverse = mmseMatrix(circulant(32, STATIC_CHANNEL).times(transmitterMatrix(waveform)), 0);
    expect(32 * meanPower(inverse.values)).toBeCloseTo(expected, 2);
  },
);

test('a singular filter, where allowed, has its zero at [K/2, M/2] and a floor of one symbol in a block', () => {
  const waveform = gfdmOf(8, 4, { ...RC, allowSingular: true, receiver: 'zero-forcing' });
  const { filter, noiseGain } = waveform.pulse;
  expect([...Array(32).keys()].filter((i) => powerAt(filter.response, i) < 1e-12)).toEqual([4 * 4 + 2]);
  expect(noiseGain).toBe(Infinity);
  const flat = channelGains(waveform.pulse, { real: [1] });
  expect(meanSquareError(waveform.createEqualiser(), flat, 0)).toBeCloseTo(1 / 32, 6);
});

test.each<Case<RegExp>>([
  [8, 4, RC, /singular with 8 subcarriers and 4 subsymbols.*odd number of subsymbols, or set halfBinShift/],
  [8, 5, { ...RRC, halfBinShift: true }, /singular.*leave halfBinShift out/],
  [16, 4, { filter: 'martin', tones: 4 }, /singular.*odd number of subsymbols, at most 7/],
  [16, 7, { filter: 'martin', tones: 3 }, /singular.*at most 5/],
  [2, 2, { filter: 'custom', pulse: { real: [1, 1, 1, 1] } }, /singular.*change the pulse/],
  [8, 4, { ...RC, allowSingular: true, receiver: 'approximated-mmse' }, /singular.*use exact-mmse/],
  [8, 4, { filter: 'raised-cosine' }, /needs its rollOff/],
  [8, 4, { rollOff: 0.5 }, /dirichlet filter takes no rollOff/],
  [8, 4, { filter: 'constant-magnitude', phasesDegrees: [0] }, /has 1 values.* 32/],
  [2, 2, { filter: 'custom', pulse: { real: [1, 2, 3] } }, /has 3 taps.* 4/],
  [2, 1, { filter: 'custom', pulse: { real: [1, 2], imaginary: [1] } }, /2 real parts but 1/],
  [2, 1, { filter: 'custom', pulse: { real: [0, 0] } }, /pulse is zero/],
  [8, 4, { filter: 'channel-matched', channel: { real: [1, 1] } }, /has a null/],
  [1024, 1, { filter: 'custom', pulse: { real: [...gaussianFloats(1024, 1)] } }, /spreads over 1024/],
  [
    8,
    4,
    { design: { fftSize: 4, subsymbols: 1, pulse: { real: [1, 1, 1, 1] } } },
    /design is for an fftSize of 4/,
  ],
  [8, 4, { subcarriers: 9 }, /subcarriers must be .* 1 to 8/],
  [8, 4, { subcarriers: [{ first: 0, last: 4 }] }, /from 0 to 3, not 4/],
  [8, 4, { subcarriers: [0, 1].map((first) => ({ first, last: 2 })) }, /subcarrier 1 lies in two ranges/],
  [8, 4, { guardSubsymbols: 4 }, /guardSubsymbols must be .* 0 to 3/],
  [8, 4, { cyclicPrefix: 30, rampSamples: 3 }, /cyclicPrefix plus rampSamples/],
  [4096, 17, {}, /fftSize times subsymbols/],
])('%i by %i, bad choice number %#, is refused with its reason', (K, M, settings, message) => {
  expect(() => gfdmOf(K, M, settings)).toThrow(InputError);
  expect(() => gfdmOf(K, M, settings)).toThrow(message);
});
