import { expect, test } from 'vitest';
import { designFmtPulse } from '../../../src/design/fmt/index.js';
import { InputError } from '../../../src/support/errors.js';
import { scaledPulse } from '../../../src/waveforms/filter-bank.js';
import { addAtom, createFmt, demodulate, modulate } from '../../helpers/waveforms.js';
import { concatenate, errorDb, gaussianFloats } from '../../helpers/signals.js';

test.each([
  { fftSize: 16, subcarriers: 16, blockSamples: 20, length: 20 },
  { fftSize: 15, subcarriers: 7, blockSamples: 23, length: 70 },
])('%j equals the direct sum', ({ fftSize, subcarriers, blockSamples, length }) => {
  const taps = [...gaussianFloats(length, 2)];
  const waveform = createFmt({ fftSize, subcarriers, blockSamples, design: { fftSize, blockSamples, taps } });
  const symbols = gaussianFloats(2 * 5 * subcarriers, 1);
  const pulse = scaledPulse(taps, waveform.gain * Math.sqrt(blockSamples));
  const expected = new Float64Array(2 * (4 * blockSamples + length));
  symbols.forEach((part, i) => {
    const k = ((i >> 1) % subcarriers) - (subcarriers >> 1);
    addAtom(
      expected,
      Math.floor(i / 2 / subcarriers) * blockSamples,
      pulse,
      part,
      (n) => (i % 2) / 4 + (k * n) / fftSize,
    );
  });
  expect(errorDb(modulate(waveform, symbols), expected)).toBeLessThan(-120);
});

test.each([65, 80, 128])('the ramp is exact in blocks of %i samples', (blockSamples) => {
  const waveform = createFmt({ fftSize: 64, subcarriers: 64, blockSamples });
  const symbols = gaussianFloats(2 * 64 * 5, 1);
  expect(errorDb(demodulate(waveform, modulate(waveform, symbols)), symbols)).toBeLessThan(-120);
});

/** Mean wanted power over mean interference, with path powers that fall as e^(−delay/decay). */
function multipathSirDb(settings: object, decay: number) {
  const waveform = createFmt({ fftSize: 64, subcarriers: 64, ...settings });
  const samples = modulate(waveform, new Float32Array(2 * 64 * 3).fill(1, 64, 65));
  let [wanted, total] = [0, 0];
  for (let delay = 0; delay <= decay * Math.log(100); delay++) {
    const symbols = demodulate(waveform, concatenate([new Float32Array(2 * delay), samples]));
    wanted += Math.exp(-delay / decay) * (symbols[64] ** 2 + symbols[65] ** 2);
    total += Math.exp(-delay / decay) * symbols.reduce((sum, part) => sum + part ** 2, 0);
  }
  return 10 * Math.log10(wanted / (total - wanted));
}

// The figures are those of an independent float64 model.
test.each([
  { blockSamples: 96, ramp: [56.0, 42.8, 30.9], optimum: [33.3, 28.4, 23.7] },
  { blockSamples: 80, ramp: [45.5, 32.8, 22.0], optimum: [28.4, 23.5, 19.0] },
  { blockSamples: 72, ramp: [36.5, 25.0, 16.4], optimum: [26.1, 21.3, 15.9] },
])(
  'in blocks of $blockSamples, the ramp bears echoes better than the narrowest pulse',
  ({ blockSamples, ramp, optimum }) => {
    const taps = [...designFmtPulse({ fftSize: 64, blockSamples, overlap: 1, goal: 'energy' })];
    const design = { fftSize: 64, blockSamples, taps };
    [1, 2, 4].forEach((decay, i) => {
      expect(multipathSirDb({ blockSamples }, decay)).toBeCloseTo(ramp[i], 0.5);
      expect(multipathSirDb({ blockSamples, design }, decay)).toBeCloseTo(optimum[i], 0.5);
    });
  },
);

test.each([
  [{ blockSamples: 16 }, /more than the fftSize of 16/],
  [{ blockSamples: 33 }, /17 to 32 samples, not 33/],
  [{ design: { fftSize: 16, blockSamples: 24, taps: [1, 1] } }, /blocks of 24 samples, not 16 and 20/],
  [{ design: { fftSize: 16, blockSamples: 20, taps: [1, 1] } }, /do not fill a block/],
])('%j is refused', (settings, cause) => {
  const create = () => createFmt({ fftSize: 16, subcarriers: 12, blockSamples: 20, ...settings });
  expect(create).toThrow(InputError);
  expect(create).toThrow(cause);
});
