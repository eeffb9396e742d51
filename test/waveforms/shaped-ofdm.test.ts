import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readDesignFile } from '../../src/config/design-file.js';
import { loadProfile } from '../../src/config/profiles.js';
import { allocationOf } from '../../src/measure/allocation.js';
import { EmissionMeter } from '../../src/measure/emission.js';
import { InputError } from '../../src/support/errors.js';
import { packagePath } from '../../src/support/paths.js';
import { WindowFilterDesign } from '../../src/waveforms/window-filter/design.js';
import { scratchFolder } from '../helpers/cli.js';
import { silence, TestLink } from '../helpers/link.js';
import { testLinkConditions } from '../helpers/link-conditions.js';
import { errorDb, gaussianFloats, meanPower } from '../helpers/signals.js';
import { demodulate, modulate } from '../helpers/waveforms.js';
import fc from 'fast-check';

const PREFIXES = [40, 36, 36, 36, 36, 36, 36, 40];
const SYMBOLS = gaussianFloats(2 * 300 * PREFIXES.length, 1).map((value) => value * Math.SQRT1_2);
const GAIN = 10 ** (-12 / 20) / Math.sqrt(300);
const { design } = readDesignFile(
  packagePath('config/designs/joint-5mhz.json'),
  'window-filter',
  WindowFilterDesign,
);

function load(base: string, waveform: object) {
  const path = scratchFolder()('mine.json');
  writeFileSync(path, JSON.stringify({ version: 1, base, waveform }));
  return loadProfile(path);
}

/** The sum over subcarriers, under an envelope that is given the time since the prefix began and since it ended. */
function envelopedOfdm(suffix: number, envelope: (sinceStart: number, time: number) => number) {
  const samples = new Float64Array(2 * (PREFIXES.reduce((sum, prefix) => sum + prefix + 512, 0) + suffix));
  let start = 0;
  PREFIXES.forEach((prefix, block) => {
    for (let n = 0; n < prefix + 512 + suffix; n++) {
      const height = GAIN * envelope(n, n - prefix);
      for (let k = 0; k < 300; k++) {
        const angle = (2 * Math.PI * (k - 150) * (n - prefix)) / 512;
        addTurned(SYMBOLS, 300 * block + k, height, angle, samples, start + n);
      }
    }
    start += prefix + 512;
  });
  return samples;
}

/** The band is centred half a subcarrier below zero, and so is the filter. */
function filtered(samples: Float64Array, taps: number[], pivot: number) {
  const output = new Float64Array(samples.length + 2 * (taps.length - 1));
  taps.forEach((tap, lag) => {
    const angle = (-Math.PI * (lag - pivot)) / 512;
    for (let n = 0; 2 * n < samples.length; n++) addTurned(samples, n, tap, angle, output, n + lag);
  });
  return output;
}

function addTurned(
  from: ArrayLike<number>,
  i: number,
  gain: number,
  angle: number,
  to: Float64Array,
  j: number,
) {
  to[2 * j] += gain * (from[2 * i] * Math.cos(angle) - from[2 * i + 1] * Math.sin(angle));
  to[2 * j + 1] += gain * (from[2 * i] * Math.sin(angle) + from[2 * i + 1] * Math.cos(angle));
}

describe('against the plain definition', () => {
  test.each([18, 1, 36])('WOLA with a ramp of %i', (rampSamples) => {
    const ramp = (n: number) => (n < rampSamples ? (1 - Math.cos((Math.PI * (n + 1)) / rampSamples)) / 2 : 1);
    const expected = envelopedOfdm(rampSamples, (n, time) => (time < 512 ? ramp(n) : 1 - ramp(time - 512)));
    expect(errorDb(modulate(load('wola-5mhz', { rampSamples }).waveform, SYMBOLS), expected)).toBeLessThan(
      -120,
    );
  });

  test.each([
    [257, 4, 1],
    [1025, 2.5, 0.6],
  ])(
    '%i taps, %d subcarriers of excess, Hann to the power of %d',
    (taps, excessSubcarriers, windowExponent) => {
      const middle = (taps - 1) / 2;
      const shape = Array.from({ length: taps }, (_, n) => {
        const x = (Math.PI * (300 + 2 * excessSubcarriers) * (n - middle)) / 512;
        return (
          (x === 0 ? 1 : Math.sin(x) / x) * Math.sin((Math.PI * (n + 1)) / (taps + 1)) ** (2 * windowExponent)
        );
      });
      const sum = shape.reduce((total, tap) => total + tap);
      const expected = filtered(
        envelopedOfdm(0, () => 1 / sum),
        shape,
        middle,
      );
      const { waveform } = load('fofdm-5mhz', { filterTaps: taps, excessSubcarriers, windowExponent });
      expect(waveform.delaySamples).toBe(middle);
      expect(errorDb(modulate(waveform, SYMBOLS), expected)).toBeLessThan(-120);
    },
  );

  test('the joint window and filter', () => {
    const windowed = envelopedOfdm(0, (_, time) => design.window[(time + 512) % 512]);
    const samples = modulate(loadProfile('joint-5mhz').waveform, SYMBOLS);
    expect(errorDb(samples, filtered(windowed, design.taps, 0))).toBeLessThan(-120);
  });
});

test.each([
  ['wola-5mhz', -120],
  ['fofdm-5mhz', -47],
])('a plain OFDM receiver reads %s to %i dB', (name, limitDb) => {
  const { waveform } = loadProfile(name);
  const samples = modulate(waveform, SYMBOLS).subarray(2 * waveform.delaySamples);
  expect(errorDb(demodulate(loadProfile('ofdm-5mhz').waveform, samples), SYMBOLS)).toBeLessThan(limitDb);
});

describe.each([
  { name: 'wola-5mhz', errorLimitDb: -120, leakageLimitDb: -60 },
  { name: 'fofdm-5mhz', errorLimitDb: -47, leakageLimitDb: -110 },
  { name: 'joint-5mhz', errorLimitDb: -110, leakageLimitDb: -70 },
])('$name', ({ name, errorLimitDb, leakageLimitDb }) => {
  const { waveform } = loadProfile(name);
  const samples = modulate(waveform, SYMBOLS);

  test('goes out at the usual level, and comes back', () => {
    expect(Math.abs(10 * Math.log10(meanPower(samples)) + 12)).toBeLessThan(0.4);
    expect(errorDb(demodulate(waveform, samples), SYMBOLS)).toBeLessThan(errorLimitDb);
  });

  test('does not depend on the chunking', () => {
    const symbols = demodulate(waveform, samples);
    const chunkings = fc.array(fc.integer({ min: 1, max: 1500 }), { minLength: 1, maxLength: 5 });
    fc.assert(
      fc.property(chunkings, (sizes) => {
        expect(errorDb(modulate(waveform, SYMBOLS, sizes), samples)).toBe(-Infinity);
        expect(errorDb(demodulate(waveform, samples, sizes), symbols)).toBe(-Infinity);
      }),
      { numRuns: 8, seed: 1 },
    );
  });

  test('starts afresh after a burst, even one of NaN, and has no tail without one', () => {
    const modulator = waveform.createModulator();
    const output = new Float32Array(samples.length);
    expect(modulator.finish(output)).toBe(0);
    modulator.modulate(new Float32Array(600).fill(NaN), output);
    modulator.finish(output);
    modulator.finish(output.subarray(2 * modulator.modulate(SYMBOLS, output)));
    expect(errorDb(output, samples)).toBe(-Infinity);
  });

  test(`leaks at most ${leakageLimitDb} dB over whole frames`, () => {
    const meter = new EmissionMeter(waveform.sampleRateHz, allocationOf(waveform));
    for (const frame of new TestLink(name).frames(20, 'qpsk-1/2', 1500)) meter.push(frame);
    expect(meter.read().leakage.worseDb).toBeLessThan(leakageLimitDb);
  });

  test.each([[[1]], [[997, 2, 7919]]])('carries back-to-back frames in chunks of %j', (sizes) => {
    const link = new TestLink(name);
    const frames = [...link.frames(3, 'qpsk-1/2', 1), ...link.frames(3, '256qam-3/4', 4000)];
    const air = link.air([silence(77), ...frames], 32, { frequencyOffsetHz: 43e3 });
    expect(link.receive([air], sizes).sequences).toEqual(link.allSequences);
  });

  test('follows a long frame through fading and clock drift', () => {
    const link = new TestLink(name);
    const fading = { model: 'tdl-c', delaySpreadSeconds: 100e-9, dopplerHz: 50 } as const;
    const air = link.air(link.frames(4, '16qam-1/2', 30_000), 25, { fading, clockOffsetPpm: 40 });
    expect(link.receive([air]).sequences).toEqual(link.allSequences);
  });

  testLinkConditions(name, { allowanceDb: 0.5 });
});

test.each([
  ['wola-5mhz', { rampSamples: 37 }, /longer than the shortest prefix, 36/],
  ['fofdm-5mhz', { filterTaps: 256 }, /odd number/],
  ['fofdm-5mhz', { filterTaps: 1e9 + 1 }, /up to 1025/],
  ['fofdm-5mhz', { subcarriers: 510 }, /do not fit/],
  ['joint-5mhz', { subcarriers: 288 }, /is for 300 subcarriers.*waveloom design window-filter/],
  ['joint-5mhz', { fftSize: 1024 }, /fftSize of 512/],
  ['joint-5mhz', { cyclicPrefix: 8 }, /outlast a prefix of 8/],
  ['joint-5mhz', { design: 'absent.json' }, /absent\.json: there is no such file/],
  ['joint-5mhz', { design: { ...design, taps: [0] } }, /blocks subcarrier 0/],
  ['joint-5mhz', { design: { ...design, window: design.window.with(3, 0) } }, /window\[3\]/],
  ['wola-5mhz', { design: 'absent.json' }, /design is not a known key/],
])('refuses bad settings on %s (%#)', (base, waveform, cause) => {
  expect(() => load(base, waveform)).toThrow(InputError);
  expect(() => load(base, waveform)).toThrow(cause);
});

test('a profile inherits the design of its base from another folder', () => {
  expect(load('joint-5mhz', { subcarrierSpacingHz: '30k' }).waveform.sampleRateHz).toBe(15.36e6);
});
