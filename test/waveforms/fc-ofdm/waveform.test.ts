import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { loadProfile } from '../../../src/config/profiles.js';
import { createFft64 } from '../../../src/dsp/fft/index.js';
import { InputError } from '../../../src/support/errors.js';
import { SynthesisBank } from '../../../src/transforms/fast-convolution/index.js';
import { knownSymbols } from '../../../src/waveforms/known-symbols.js';
import type { Waveform } from '../../../src/waveforms/waveform.js';
import { ALL_BACKENDS, withBackend } from '../../helpers/kernels.js';
import { concatenate, errorDb, gaussianFloats, meanPower } from '../../helpers/signals.js';
import { createFcOfdm, demodulate, modulate } from '../../helpers/waveforms.js';

const symbolsFor = (waveform: Waveform, blocks: number) => knownSymbols(5, blocks * waveform.symbolsPerBlock);

function filter({ frontEnd }: Waveform, samples: Float32Array) {
  const parts: Float32Array[] = [];
  const receiveFilter = frontEnd!.createFilter((part) => parts.push(part.slice()));
  receiveFilter.push(samples);
  receiveFilter.push(new Float32Array(2 * receiveFilter.latencySamples));
  return concatenate(parts);
}

/** A textbook NR receiver at 15 kHz, at mid-prefix and with no equaliser, for subcarriers from `lowest` up. */
function receivePlainly(waveform: Waveform, samples: Float32Array, blocks: number, lowest: number) {
  const { symbolsPerBlock, gain, delaySamples, sampleRateHz } = waveform;
  const size = sampleRateHz / 15e3;
  const early = (72 * size) / 2048;
  const fft = createFft64(size, 'forward');
  const symbols: number[] = [];
  for (let block = 0, start = delaySamples; block < blocks; block++, start += size) {
    start += ((block % 7 ? 144 : 160) * size) / 2048;
    const bins = new Float64Array(2 * size);
    bins.set(samples.subarray(2 * start, 2 * (start + size - early)));
    bins.set(samples.subarray(2 * (start - early), 2 * start), 2 * (size - early));
    fft.run(bins, bins);
    for (let k = lowest; k < lowest + symbolsPerBlock; k++) {
      const at = 2 * ((k + size) % size);
      symbols.push(bins[at] / (size * gain), bins[at + 1] / (size * gain));
    }
  }
  return symbols;
}

/** The mean density beyond `edgeHz` at its worst bin, over that within `bandHz`, under a Blackman–Harris window. */
function leakageDb({ sampleRateHz }: Waveform, samples: Float32Array, bandHz: number, edgeHz: number) {
  const size = 4096;
  const fft = createFft64(size, 'forward');
  const window = Array.from({ length: size }, (_, n) =>
    [0.35875, -0.48829, 0.14128, -0.01168].reduce(
      (sum, a, k) => sum + a * Math.cos((2 * Math.PI * k * n) / size),
      0,
    ),
  );
  const density = new Float64Array(size);
  for (let start = 0; 2 * (start + size) <= samples.length; start += size / 2) {
    const bins = Float64Array.from(
      samples.subarray(2 * start, 2 * (start + size)),
      (x, i) => x * window[i >> 1],
    );
    fft.run(bins, bins);
    bins.forEach((value, i) => (density[i >> 1] += value ** 2));
  }
  const offsetHz = (bin: number) => (Math.min(bin, size - bin) * sampleRateHz) / size;
  const inBand = density.filter((_, bin) => offsetHz(bin) < bandHz);
  const worst = Math.max(...density.filter((_, bin) => offsetHz(bin) >= edgeHz));
  return 10 * Math.log10((worst * inBand.length) / inBand.reduce((sum, value) => sum + value));
}

describe('fc-20mhz', () => {
  const { waveform } = loadProfile('fc-20mhz');
  const symbols = symbolsFor(waveform, 140);
  const samples = modulate(waveform, symbols);

  test('is read by a plain receiver with an MSE under −50 dB, and −45 dB at the edges', () => {
    const received = receivePlainly(waveform, samples, 140, -636);
    const atEdge = (_: number, i: number) => ((i >> 1) + 12) % 1272 < 24;
    expect(errorDb(received, symbols)).toBeLessThan(-70);
    expect(errorDb(received.filter(atEdge), symbols.filter(atEdge))).toBeLessThan(-55);
  });

  test('is 70 dB down at every frequency beyond ±10 MHz, where plain OFDM is not 30', () => {
    const plain = modulate(loadProfile('ofdm-20mhz').waveform, symbols);
    expect(leakageDb(waveform, samples, 9.5e6, 10e6)).toBeLessThan(-70);
    expect(leakageDb(waveform, plain, 9.5e6, 10e6)).toBeGreaterThan(-30);
  });

  test.each(ALL_BACKENDS)('is the same on the %s kernels', (backend) => {
    const some = withBackend(backend, () => modulate(waveform, symbols.subarray(0, 2 * 1272 * 5)));
    expect(errorDb(some.subarray(0, 16_000), samples.subarray(0, 16_000))).toBeLessThan(-120);
  });
});

const NARROW = { fftSize: 512, subcarriers: 48, longSize: 128, overlapSamples: 64, shortSize: 32 };

describe.each([
  { fftSize: 2048, subcarriers: 12, longSize: 256, overlapSamples: 128, shortSize: 16, centreHz: 13 * 120e3 },
  { ...NARROW, centreHz: -2_415_000 },
  {
    fftSize: 1024,
    subcarriers: 300,
    longSize: 1024,
    overlapSamples: 256,
    shortSize: 384,
    centreHz: 4_605_000,
  },
  { fftSize: 1536, subcarriers: 301, longSize: 768, overlapSamples: 192, shortSize: 256, centreHz: -45_000 },
  { fftSize: 512, subcarriers: 120, longSize: 512, overlapSamples: 101, centreHz: 1.5e6 },
])('%j', (settings) => {
  const waveform = createFcOfdm(settings);
  const symbols = symbolsFor(waveform, 21);
  const samples = modulate(waveform, symbols);

  test('is transparent to a plain receiver of the whole band', () => {
    const lowest = settings.centreHz / 15e3 - Math.floor(settings.subcarriers / 2);
    expect(errorDb(receivePlainly(waveform, samples, 21, lowest), symbols)).toBeLessThan(-36);
    expect(10 * Math.log10(meanPower(samples))).toBeCloseTo(-12, 0);
  });

  test('has tails as long as its delay', () => {
    expect(samples.length / 2).toBe(22.5 * settings.fftSize + 2 * waveform.delaySamples);
  });

  test('is undone by its own plain and filtered receivers, also off the subcarrier grid', () => {
    for (const tried of [waveform, createFcOfdm({ ...settings, centreHz: settings.centreHz + 6543.2 })]) {
      const sent = modulate(tried, symbols);
      const filtered = demodulate(tried.frontEnd!.waveform, filter(tried, sent));
      expect(errorDb(demodulate(tried, sent), symbols)).toBeLessThan(-36);
      // NR's limit for 256-QAM, which even the narrowest keeps after two filters.
      expect(errorDb(filtered.subarray(0, symbols.length), symbols)).toBeLessThan(-29);
    }
  });

  test('does not depend on the chunking, or on the burst before', () => {
    fc.assert(
      fc.property(fc.array(fc.integer({ min: 1, max: 2000 }), { minLength: 1 }), (sizes) => {
        expect(errorDb(modulate(waveform, symbols, sizes), samples)).toBe(-Infinity);
      }),
      { seed: 1, numRuns: 5 },
    );
    const modulator = waveform.createModulator();
    const output = new Float32Array(samples.length);
    for (const blocks of [1, 2, 3, 4, 5, 21]) {
      const count = modulator.modulate(symbols.subarray(0, 2 * blocks * settings.subcarriers), output);
      expect(count).toBeLessThanOrEqual(blocks * waveform.maxBlockSamples);
      expect(modulator.finish(output.subarray(2 * count))).toBeLessThanOrEqual(waveform.maxBlockSamples);
    }
    expect(errorDb(output, samples)).toBe(-Infinity);
  });
});

const randomWindow = (length: number) => Array.from(gaussianFloats(length, length + 1));
const DESIGN = {
  parameters: { longSize: 128, hop: 64, shortSize: 32, ofdmSize: 128, subcarriers: 48 },
  weights: randomWindow(32),
  symbolWindow: randomWindow(128),
  synthesisWindow: randomWindow(128).reverse(),
};

test('the generalized form is windowed, phase-corrected baseband OFDM through a shifting bank', () => {
  const centreBin = 13;
  const waveform = createFcOfdm({ ...NARROW, centreHz: centreBin * 60e3, design: DESIGN });
  const symbols = symbolsFor(waveform, 9);
  const lowRate: number[] = [];
  for (let block = 0; block < 9; block++) {
    const prefix = block % 7 ? 9 : 10;
    const bodyStart = 64 + 4 * (lowRate.length / 2 + prefix);
    for (let t = -prefix; t < 128; t++) {
      let [real, imaginary] = [0, 0];
      for (let k = -24; k < 24; k++) {
        const angle = (2 * Math.PI * (k * t - centreBin * bodyStart)) / 128;
        const [a, b] = symbols.subarray(2 * (48 * block + k + 24));
        real += a * Math.cos(angle) - b * Math.sin(angle);
        imaginary += a * Math.sin(angle) + b * Math.cos(angle);
      }
      const gain = 2 * waveform.gain * DESIGN.symbolWindow[(t + 128) % 128];
      lowRate.push(gain * real, gain * imaginary);
    }
  }
  const bank = new SynthesisBank({ size: 128, overlap: 64, joining: DESIGN.synthesisWindow });
  bank.add({ size: 32, centreBin, weights: DESIGN.weights }).write(Float32Array.from(lowRate));
  const expected = new Float32Array(20_000);
  bank.finish(expected);
  const actual = modulate(waveform, symbols);
  expect(actual.length).toBe(4 * lowRate.length + 4 * 64);
  expect(errorDb(actual, expected.subarray(0, actual.length))).toBeLessThan(-110);
});

test('no symbols give no samples', () => {
  expect(modulate(createFcOfdm(NARROW), new Float32Array(0))).toHaveLength(0);
});

test.each([
  [{ overlapSamples: 120 }, /at most 7\/8/],
  [{ overlapSamples: 62 }, /no whole number/],
  [{ shortSize: 256 }, /size of a subband/],
  [{ shortSize: 16 }, /a prefix of 36 is no whole number/],
  [{ fftSize: 510, cyclicPrefix: 4 }, /an fftSize of 510/],
  [{ subcarriers: 128 }, /no room for a filter/],
  [{ transitionHz: '700k' }, /too little for a transitionHz/],
  [{ centreHz: '3.6M' }, /pass the edge/],
  [{ centreHz: '-3.6M' }, /pass the edge/],
  [{ design: DESIGN, centreHz: '75k' }, /the nearest is 60 kHz/],
  [{ design: DESIGN, subcarriers: 36 }, /made for subcarriers 48/],
])('bad settings %# are refused with their cause', (changes, cause) => {
  expect(() => createFcOfdm({ ...NARROW, ...changes })).toThrow(InputError);
  expect(() => createFcOfdm({ ...NARROW, ...changes })).toThrow(cause);
});
