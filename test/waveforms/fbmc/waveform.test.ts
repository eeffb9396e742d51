import { describe, expect, test } from 'vitest';
import { realAtoms } from '../../../reproduce/papers/real-frames.js';
import { designZakPulse } from '../../../src/design/fbmc/zak.js';
import { addMultiple } from '../../../src/design/solvers/vectors.js';
import { InputError } from '../../../src/support/errors.js';
import { joinParts, staggerParts } from '../../../src/waveforms/fbmc/kernels.js';
import { phydyasPulse } from '../../../src/waveforms/phydyas.js';
import { scaledPulse } from '../../../src/waveforms/filter-bank.js';
import { knownSymbols } from '../../../src/waveforms/known-symbols.js';
import { binsPerBlock, type Waveform } from '../../../src/waveforms/waveform.js';
import { addAtom, createFbmc, demodulate, modulate } from '../../helpers/waveforms.js';
import { AWKWARD_LENGTHS, expectTwinsAgree } from '../../helpers/kernels.js';
import { errorDb, gaussianFloats, meanPower } from '../../helpers/signals.js';

/** The signal of Bölcskei, Duhamel and Hleiss, term by term. Its sample −M/2 is our first. */
function directSum(
  symbols: Float32Array,
  fftSize: number,
  subcarriers: number,
  taps: number[],
  gain: number,
) {
  const pulse = scaledPulse(taps, gain * Math.sqrt(fftSize));
  const alpha = (taps.length + fftSize / 2 - 1) % fftSize;
  const samples = new Float64Array((symbols.length / subcarriers - 1) * fftSize + 2 * taps.length);
  symbols.forEach((part, i) => {
    const k = ((i >> 1) % subcarriers) - (subcarriers >> 1);
    const start = Math.floor(i / 2 / subcarriers) * fftSize + (i % 2 ? 0 : fftSize / 2);
    const turnsAt = (n: number) => (i % 2) / 4 + (k * (start + n - fftSize / 2 - alpha / 2)) / fftSize;
    addAtom(samples, start, k % 2 ? pulse.toReversed() : pulse, part, turnsAt);
  });
  return samples;
}

function analyse(waveform: Waveform, samples: Float32Array, blocks: number) {
  const bins = new Float32Array(2 * blocks * binsPerBlock(waveform));
  waveform.createAnalyser().analyse(samples, 0, bins);
  return bins;
}

const symmetric = (length: number) =>
  [...gaussianFloats(length, 3)].map((tap, i, all) => tap + all[length - 1 - i]);

test.each([
  { fftSize: 16, subcarriers: 16, taps: symmetric(64) },
  { fftSize: 16, subcarriers: 11, taps: symmetric(49) },
  { fftSize: 6, subcarriers: 4, taps: symmetric(20) },
  { fftSize: 16, subcarriers: 16, taps: [...gaussianFloats(49, 4)] },
  { fftSize: 16, subcarriers: 11, taps: [...gaussianFloats(40, 5)] },
  { fftSize: 10, subcarriers: 2, taps: [...gaussianFloats(5, 6)] },
])(
  '$subcarriers of $fftSize subcarriers with $taps.length taps equal the direct sum',
  ({ fftSize, subcarriers, taps }) => {
    const waveform = createFbmc({ fftSize, subcarriers, design: { fftSize, taps } });
    const symbols = gaussianFloats(2 * 7 * subcarriers, 1);
    expect(
      errorDb(modulate(waveform, symbols), directSum(symbols, fftSize, subcarriers, taps, waveform.gain)),
    ).toBeLessThan(-120);
  },
);

test.each([
  [4, 65.2],
  [3, 43.4],
])('the PHYDYAS pulse of overlap %i gives an SIR of %d dB', (overlap, sirDb) => {
  const waveform = createFbmc({ fftSize: 64, subcarriers: 64, overlapSymbols: overlap });
  const symbols = knownSymbols(1, 64 * 400);
  expect(-errorDb(demodulate(waveform, modulate(waveform, symbols)), symbols)).toBeCloseTo(sirDb, 0.3);
});

test.each([
  [64, 22.9],
  [256, 34.6],
  [1024, 46.7],
])('one tap on each of %i subcarriers leaves an echo an SIR of %d dB', (fftSize, sirDb) => {
  const waveform = createFbmc({ fftSize, subcarriers: fftSize });
  const blocks = 65536 / fftSize;
  const symbols = knownSymbols(1, blocks * fftSize);
  // The channel is 1 + 0.5j·z⁻⁴.
  const samples = modulate(waveform, symbols).map(
    (x, i, all) => x + (i % 2 ? 0.5 * (all[i - 9] ?? 0) : -0.5 * (all[i - 7] ?? 0)),
  );
  const gains = [...waveform.binFrequencies].flatMap((f) => [
    1 + 0.5 * Math.sin(8 * Math.PI * f),
    0.5 * Math.cos(8 * Math.PI * f),
  ]);
  const equaliser = waveform.createEqualiser();
  const received = new Float32Array(symbols.length);
  equaliser.setChannel(Float32Array.from(gains), new Float32Array(fftSize));
  equaliser.equalise(analyse(waveform, samples, blocks), received);
  expect(Math.abs(errorDb(received, symbols) + sirDb)).toBeLessThan(0.5);
});

describe('a pilot among data', () => {
  const [subcarriers, blocks] = [64, 600];
  const waveform = createFbmc({ fftSize: 64, subcarriers });
  const symbols = knownSymbols(1, blocks * subcarriers);
  const pilots = {
    positions: Uint32Array.from({ length: blocks * subcarriers }, (_, i) => i),
    inverses: symbols.map((part, i) => (i % 2 ? -part : part)),
  };
  const sent = modulate(waveform, symbols);

  /** The errors of what the pilots show of a gain of 1. */
  function errorsWith(guess: number[], noisePower: number) {
    const noise = gaussianFloats(sent.length, 2);
    const deviation = waveform.gain * Math.sqrt((64 * noisePower) / 2);
    const equaliser = waveform.createEqualiser();
    const gains = new Float32Array(symbols.length);
    equaliser.setChannel(
      new Float32Array(2 * subcarriers).map((_, i) => guess[i % 2]),
      new Float32Array(subcarriers).fill(noisePower),
    );
    equaliser.observe(
      analyse(
        waveform,
        sent.map((x, i) => x + deviation * noise[i]),
        blocks,
      ),
      pilots,
      gains,
    );
    return gains.map((part, i) => part - (1 - (i % 2)));
  }

  test.each([0.001, 0.3, 10])(
    'shows the channel with no more error than the noise, here %d',
    (noisePower) => {
      expect(meanPower(errorsWith([1, 0], noisePower)) / noisePower).toBeLessThan(1.03);
    },
  );

  test('shows it without bias even if the guess is far off', () => {
    const errors = errorsWith([0.9, 0.6], 0.01);
    const means = [0, 1].map(
      (part) => errors.reduce((sum, x, i) => (i % 2 === part ? sum + x : sum), 0) / (errors.length / 2),
    );
    expect(Math.hypot(...means)).toBeLessThan(0.01);
  });
});

describe('the block form', () => {
  test('is the real frame of its pulse, after a prefix', () => {
    const taps = [...designZakPulse({ fftSize: 8, length: 24, start: 'gaussian' })];
    const waveform = createFbmc({
      fftSize: 8,
      subcarriers: 4,
      design: { fftSize: 8, taps },
      subsymbols: 3,
      cyclicPrefix: 5,
    });
    // Subcarriers 0 and 1 are the last two. Real parts go in odd slots, which the frame turns by j, and we do not.
    const symbols = gaussianFloats(2 * 12, 1).map((part, i) => (i % 8 < 4 ? 0 : part));
    const atoms = realAtoms(Float64Array.from(taps), 8, 2, 8 + 3);
    const turned = new Float64Array(2 * 24);
    symbols.forEach((part, i) => {
      const atom = atoms[(2 * (i >> 3) + 1 - (i % 2)) * 8 + ((i >> 1) % 2)];
      addMultiple(atom, (i % 2 ? 1 : -1) * part * waveform.gain * Math.sqrt(8), turned);
    });
    const body = turned.map((_, i) => (i % 2 ? turned[i - 1] : -turned[i + 1]));
    expect(errorDb(modulate(waveform, symbols), [...body.slice(-10), ...body])).toBeLessThan(-120);
  });

  test.each([
    { subsymbols: 1 },
    { subsymbols: 3, cyclicPrefix: 7, overlapSymbols: 3 },
    { subsymbols: 8, cyclicPrefix: 4 },
  ])('%j is exact, and has no tail', (settings) => {
    const waveform = createFbmc({ fftSize: 32, subcarriers: 21, ...settings });
    const symbols = gaussianFloats(2 * 4 * waveform.symbolsPerBlock, 1);
    const samples = modulate(waveform, symbols);
    expect(samples.length / 2).toBe(4 * (32 * settings.subsymbols + (settings.cyclicPrefix ?? 0)));
    expect(errorDb(demodulate(waveform, samples), symbols)).toBeLessThan(-120);
  });
});

test.each(AWKWARD_LENGTHS.slice(1))('the kernels equal their twins on rows of %i', (count) => {
  expectTwinsAgree(() => {
    const slots = new Float32Array(12 * count + 2).fill(7);
    const symbols = new Float32Array(6 * count + 2).fill(7);
    staggerParts(gaussianFloats(6 * count, 1), count, slots);
    joinParts(gaussianFloats(12 * count, 2), gaussianFloats(2 * count, 3), symbols);
    return [...slots, ...symbols];
  }, 1e-5);
});

const design = { fftSize: 16, taps: [...phydyasPulse(16, 4)] };

test.each([
  [{ fftSize: 15 }, /even FFT size, not 15/],
  [{ subcarriers: 17 }, /17 subcarriers do not fit/],
  [{ overlapSymbols: 5 }, /overlap/],
  [{ design, overlapSymbols: 4 }, /its own overlap/],
  [{ design, fftSize: 32 }, /for an fftSize of 16, not 32/],
  [{ design: { ...design, taps: [1, 1] } }, /do not fill a slot/],
  [{ design: { ...design, taps: design.taps.map(() => 0) } }, /all zero/],
  [
    { design: { ...design, taps: design.taps.map((_, i) => Number(i === 32)) }, subsymbols: 4 },
    /leaves a gap/,
  ],
  [{ cyclicPrefix: 4 }, /give subsymbols too/],
  [{ subsymbols: 1, cyclicPrefix: 17 }, /longer than the block/],
])('settings %# are refused', (settings, cause) => {
  const create = () => createFbmc({ fftSize: 16, subcarriers: 12, ...settings });
  expect(create).toThrow(InputError);
  expect(create).toThrow(cause);
});
