import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { allocationOf } from '../../src/measure/allocation.js';
import { EmissionMeter } from '../../src/measure/emission.js';
import { packagePath } from '../../src/support/paths.js';
import { knownSymbols } from '../../src/waveforms/known-symbols.js';
import { createFbmc, createFmt, demodulate, modulate } from '../helpers/waveforms.js';
import { PATIENTLY, serve } from '../helpers/daemon.js';
import { withBackend } from '../helpers/kernels.js';
import { testLinkConditions } from '../helpers/link-conditions.js';
import { silence, TestLink } from '../helpers/link.js';
import { concatenate, errorDb, gaussianFloats, meanPower, tone } from '../helpers/signals.js';

const OFFSETS = { frequencyOffsetHz: 43_210, clockOffsetPpm: -25 };
const NO_ERRORS = { crcErrors: 0, headerErrors: 0, unknownFrames: 0 };

describe.each([
  { name: 'fbmc-5mhz', errorLimitDb: -64, leakageLimitDb: -110 },
  { name: 'fbmc-zak-5mhz', errorLimitDb: -93, leakageLimitDb: -80 },
  { name: 'fbmc-two-phase-5mhz', errorLimitDb: -59, leakageLimitDb: -75 },
  { name: 'fbmc-block-5mhz', errorLimitDb: -120, leakageLimitDb: -33 },
  { name: 'fmt-5mhz', errorLimitDb: -120, leakageLimitDb: -60 },
  { name: 'fmt-sharp-5mhz', errorLimitDb: -120, leakageLimitDb: -60 },
  { name: 'fmt-compact-5mhz', errorLimitDb: -120, leakageLimitDb: -65 },
])('$name', ({ name, errorLimitDb, leakageLimitDb }) => {
  const { waveform } = new TestLink(name).profile;
  const symbols = knownSymbols(1, 300 * 12);
  const samples = modulate(waveform, symbols);

  testLinkConditions(name);

  test('goes out at the usual level, and comes back', () => {
    const duration =
      waveform.windowStart(symbols.length / 2 / waveform.symbolsPerBlock) - waveform.windowStart(0);
    expect(10 * Math.log10((meanPower(samples) * samples.length) / 2 / duration)).toBeCloseTo(-12, 0.7);
    expect(errorDb(demodulate(waveform, samples), symbols)).toBeLessThan(errorLimitDb);
  });

  test(`leaks at most ${leakageLimitDb} dB over whole frames`, () => {
    const meter = new EmissionMeter(waveform.sampleRateHz, allocationOf(waveform));
    for (const frame of new TestLink(name).frames(20, 'qpsk-1/2', 1500)) meter.push(frame);
    expect(meter.read().leakage.worseDb).toBeLessThan(leakageLimitDb);
  });

  test('does not depend on the chunking, bare or framed', () => {
    const link = new TestLink(name);
    const air = link.air(
      [silence(77), ...link.frames(2, 'qpsk-1/2', 1), link.frame('64qam-3/4', 4000)],
      25,
      OFFSETS,
    );
    const whole = link.receive([air]);
    const received = demodulate(waveform, samples);
    expect(whole.sequences).toEqual(link.allSequences);
    expect(whole.statistics).toMatchObject(NO_ERRORS);
    fc.assert(
      fc.property(fc.array(fc.integer({ min: 1, max: 9000 }), { minLength: 1, maxLength: 5 }), (sizes) => {
        expect(errorDb(modulate(waveform, symbols, sizes), samples)).toBe(-Infinity);
        expect(errorDb(demodulate(waveform, samples, sizes), received)).toBe(-Infinity);
        expect(link.receive([air], sizes)).toEqual(whole);
      }),
      { numRuns: 3, examples: [[[1, 2, 97]]] },
    );
  });

  test('reports the SNR and the offset of a frame, and where it began', () => {
    const link = new TestLink(name);
    const air = link.air([silence(500), link.frame('qpsk-1/2', 6000)], 10, { frequencyOffsetHz: -77_000 });
    expect(link.receive([air]).packets).toMatchObject([
      { snrDb: expect.closeTo(10, 0), cfoHz: expect.closeTo(-77_000, -1), startSample: 500 },
    ]);
  });

  test('is not taken for a frame a block rate away, at any offset', () => {
    const link = new TestLink(name);
    const offsetsHz = [-100e3, 100e3, -3e3, 7e3, 17e3, 5e3];
    const frames = offsetsHz.map((frequencyOffsetHz) =>
      link.air([link.frame('qpsk-1/2', 1)], 40, { frequencyOffsetHz }),
    );
    expect(link.receive([concatenate(frames)]).sequences).toEqual(link.allSequences);
  });
});

describe.each(['fbmc-5mhz', 'fmt-5mhz'])('%s', (name) => {
  test('follows a long frame through fading and clock drift', () => {
    const link = new TestLink(name);
    const fading = { model: 'tdl-c', delaySpreadSeconds: 100e-9, dopplerHz: 50 } as const;
    const air = link.air(link.frames(4, '16qam-1/2', 30_000), 25, { fading, clockOffsetPpm: 40 });
    expect(link.receive([air]).sequences).toEqual(link.allSequences);
  });

  test('loses only the frame that junk or a gap falls in', () => {
    const length = 15_000;
    for (const junk of [
      gaussianFloats(2 * length, 1),
      silence(length),
      silence(length).fill(NaN),
      tone(length, 0.0371, 0.9),
      silence(0),
    ]) {
      const link = new TestLink(name);
      const [first, second, third] = link.frames(3, '16qam-1/2', 4000);
      const damaged = [second.subarray(0, 2 * 6000), junk, second.subarray(2 * (6000 + length))];
      const { sequences, statistics } = link.receive([concatenate([junk, first, ...damaged, third, junk])]);
      expect(sequences).toEqual([0, 2]);
      expect(statistics).toMatchObject({ ...NO_ERRORS, crcErrors: 1 });
    }
  });

  test('works with no native kernels', () => {
    const link = new TestLink(name);
    const { sequences } = withBackend('typescript', () =>
      link.receive([link.air(link.frames(2, '64qam-3/4', 2000), 20, OFFSETS)]),
    );
    expect(sequences).toEqual(link.allSequences);
  });
});

test.each([
  [{ fftSize: 128, subcarriers: 72 }, createFbmc],
  [{ fftSize: 128, subcarriers: 12, overlapSymbols: 3 }, createFbmc],
  [{ fftSize: 8, subcarriers: 4 }, createFbmc],
  [{ fftSize: 390, subcarriers: 301 }, createFbmc],
  [{ fftSize: 2048, subcarriers: 1272 }, createFbmc],
  [{ fftSize: 64, subcarriers: 50, subsymbols: 8, cyclicPrefix: 16 }, createFbmc],
  [{ fftSize: 64, subcarriers: 50, subsymbols: 1 }, createFbmc],
  [{ fftSize: 64, subcarriers: 52, blockSamples: 80 }, createFmt],
  [{ fftSize: 512, subcarriers: 300, blockSamples: 1024 }, createFmt],
  [{ fftSize: 15, subcarriers: 5, blockSamples: 22 }, createFmt],
])('packets cross %j', (settings, create) => {
  const link = new TestLink({ waveform: create(settings), link: {} });
  const samples = link.air([silence(333), ...link.frames(10, '16qam-1/2', 300)], 18, {
    frequencyOffsetHz: 20_000,
  });
  expect(link.receive([samples]).sequences).toEqual(link.allSequences);
});

test('both links of the ready configuration carry packets in the daemon', async () => {
  const { daemon } = await serve(['--config', packagePath('config', 'fbmc.yaml')]);
  const fewestPackets = async () => {
    const sinks = (await daemon.pipelines())
      .flatMap(({ blocks }) => blocks)
      .filter(({ type }) => type === 'packet-counter');
    expect(sinks).toHaveLength(2);
    return Math.min(...sinks.map(({ counters }) => counters.packets));
  };
  await expect.poll(fewestPackets, PATIENTLY).toBeGreaterThan(50);
});
