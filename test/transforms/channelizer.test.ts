import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { EXAMPLE_ONE } from '../../reproduce/papers/low-delay-gdft.js';
import { designLowDelay } from '../../src/design/channelizer/low-delay.js';
import { measureChannelizer } from '../../src/design/channelizer/metrics.js';
import { exactDesign, flatDesign } from '../../src/design/channelizer/standard.js';
import { ChannelBuffer } from '../../src/transforms/channelizer/channel-buffer.js';
import {
  Channelizer,
  channelOffsetHz,
  Resynthesizer,
  type ChannelBank,
} from '../../src/transforms/channelizer/index.js';
import { ALL_BACKENDS, withBackend } from '../helpers/kernels.js';
import { chunksOf, concatenate, errorDb, gaussianFloats, meanPower, tone } from '../helpers/signals.js';

const CHUNK = 1000;

function split(bank: ChannelBank, band: Float32Array, chunks = [CHUNK]) {
  const channelizer = new Channelizer(bank, CHUNK);
  const parts = Array.from({ length: bank.channels }, (): Float32Array[] => []);
  for (const chunk of chunksOf(band, chunks)) {
    const count = channelizer.process(chunk);
    parts.forEach((list, channel) => list.push(channelizer.output.samplesOf(channel, count).slice()));
  }
  return parts.map(concatenate);
}

function join(bank: ChannelBank, channels: Float32Array[]) {
  const resynthesizer = new Resynthesizer(bank, CHUNK);
  const band = new Float32Array(channels[0].length * bank.decimation);
  for (let done = 0; done < channels[0].length; done += 2 * resynthesizer.input.capacity) {
    const parts = channels.map((samples) => samples.subarray(done, done + 2 * resynthesizer.input.capacity));
    parts.forEach((part, channel) => resynthesizer.input.samplesOf(channel).set(part));
    resynthesizer.process(parts[0].length / 2, band.subarray(done * bank.decimation));
  }
  return band;
}

function roundTripErrorDb(bank: ChannelBank, samples = 4000) {
  const band = gaussianFloats(2 * samples, 1);
  const padded = concatenate([band, new Float32Array(2 * bank.delaySamples)]);
  return errorDb(join(bank, split(bank, padded)).subarray(2 * bank.delaySamples, padded.length), band);
}

const settledLevelDb = (samples: Float32Array) => 10 * Math.log10(meanPower(samples.subarray(-100)));

test.each(ALL_BACKENDS)('a channel is the band mixed down, filtered and decimated on %s', (backend) => {
  const chunkings = fc.array(fc.integer({ min: 1, max: CHUNK }), { minLength: 1, maxLength: 4 });
  const sizes = fc.oneof(fc.integer({ min: 2, max: 20 }), fc.constantFrom(16, 32, 64, 128));
  const property = fc.property(
    sizes,
    fc.integer({ min: 1, max: 200 }),
    fc.nat(),
    fc.nat(),
    fc.boolean(),
    chunkings,
    (channels, taps, step, pick, edgeAtCentre, chunks) => {
      const [decimation, channel] = [Math.max(channels >> 5, 1 + (step % channels)), pick % channels];
      const analysis = Array.from(gaussianFloats(taps, 1), (tap) => tap + 3);
      const bank = {
        channels,
        decimation,
        edgeAtCentre,
        analysis,
        synthesis: [1],
        exact: false,
        delaySamples: 0,
      };
      const band = gaussianFloats(2 * 1500, 2);
      const mixer = tone(1500, -channelOffsetHz(bank, channel, 1), 1 / analysis.reduce((a, b) => a + b));
      const expected = new Float64Array(2 * Math.ceil(1500 / decimation));
      for (let m = 0; m < expected.length; m += 2) {
        for (let i = 0, n = m * decimation; i < analysis.length && n >= 0; i++, n -= 2) {
          expected[m] += analysis[i] * (band[n] * mixer[n] - band[n + 1] * mixer[n + 1]);
          expected[m + 1] += analysis[i] * (band[n] * mixer[n + 1] + band[n + 1] * mixer[n]);
        }
      }
      const whole = split(bank, band)[channel];
      expect(errorDb(whole, expected)).toBeLessThan(-110);
      expect(errorDb(split(bank, band, chunks)[channel], whole)).toBe(-Infinity);
    },
  );
  withBackend(backend, () => fc.assert(property, { numRuns: 40, seed: 1 }));
});

test.each([
  [4, false, [-2, -1, 0, 1]],
  [4, true, [-1.5, -0.5, 0.5, 1.5]],
  [3, false, [-1, 0, 1]],
  [3, true, [-1.5, -0.5, 0.5]],
])('%i channels, with an edge at the centre: %s, lie at %j', (channels, edgeAtCentre, centres) => {
  const bank = { ...flatDesign(channels, 1, 0.5), edgeAtCentre };
  expect(centres.map((_, channel) => channelOffsetHz(bank, channel, channels) + 0)).toEqual(centres);
});

describe('the usual bank', () => {
  test.each([0, 0.2, -0.4, 0.4])('keeps a tone %d spacings off centre in its channel alone', (offset) => {
    const levelsDb = split(flatDesign(16, 8, 0.8), tone(3000, (3 + offset) / 16)).map(settledLevelDb);
    expect(levelsDb[11]).toBeCloseTo(0, 2);
    expect(Math.max(...levelsDb.toSpliced(11, 1))).toBeLessThan(-80);
  });

  test.each([
    [16, 8, false],
    [16, 11, true],
    [5, 2, true],
    [2, 1, false],
    [100, 25, false],
  ])('gives the band back with %i channels and a decimation of %i', (channels, decimation, edgeAtCentre) => {
    expect(roundTripErrorDb({ ...flatDesign(channels, decimation, 0.8), edgeAtCentre })).toBeLessThan(-80);
  });
});

describe('the exact bank', () => {
  test.each([
    [4, 1, false],
    [12, 2, true],
    [16, 3, false],
    [16, 4, true],
    [512, 5, true],
  ])('gives the band back with %i channels and an overlap of %i', (channels, overlap, edgeAtCentre) => {
    expect(roundTripErrorDb({ ...exactDesign(channels, overlap), edgeAtCentre })).toBeLessThan(-120);
  });

  test('is the exponentially modulated bank, up to signs and a phase of the whole band', () => {
    const bank = { ...exactDesign(16, 3), edgeAtCentre: true };
    const [half, taps] = [bank.decimation, bank.analysis];
    const band = gaussianFloats(2 * 400, 1);
    const turned = band.map((value, i) => Math.SQRT1_2 * (i % 2 ? value + band[i - 1] : value - band[i + 1]));
    const gain = taps.reduce((a, b) => a + b) / 2;
    split(bank, turned, [37, 5]).forEach((samples, channel) => {
      const k = (channel + half) % bank.channels;
      const expected = Float64Array.from({ length: samples.length / 2 }, (_, m) =>
        taps.reduce((sum, tap, i) => {
          const angle = ((k + 0.5) * (i - (taps.length - 1) - (half + 1) / 2) * Math.PI) / half;
          const n = 2 * (m * half - i);
          return n < 0 ? sum : sum + tap * (band[n] * Math.cos(angle) - band[n + 1] * Math.sin(angle));
        }, 0),
      );
      const kept = expected.map((_, m) => gain * Math.abs(samples[2 * m + ((m + channel) % 2)]));
      expect(errorDb(kept, expected.map(Math.abs))).toBeLessThan(-110);
      expect(samples.filter((value) => value !== 0).length).toBeLessThanOrEqual(expected.length);
    });
  });

  test('joined first, carries one real symbol in each sample of each channel', () => {
    const bank = exactDesign(8, 3);
    const lateBy = bank.analysis.length / bank.decimation;
    const sent = Array.from({ length: 8 }, (_, k) =>
      gaussianFloats(200, k).map((value, i) => (i % 2 === ((i >> 1) + k) % 2 && i < 100 ? value : 0)),
    );
    // One more sample makes the delay a whole number of frames.
    const received = split(bank, concatenate([new Float32Array(2), join(bank, sent)]));
    sent.forEach((symbols, k) => {
      expect(
        errorDb(
          received[k].subarray(2 * lateBy, 2 * lateBy + 100).map(Math.abs),
          symbols.subarray(0, 100).map(Math.abs),
        ),
      ).toBeLessThan(-120);
    });
  });
});

test.each([false, true])('a low-delay bank reaches the SIR that its designer reports', (edgeAtCentre) => {
  const design = designLowDelay(EXAMPLE_ONE);
  const { sirDb } = measureChannelizer(design, EXAMPLE_ONE.stopEdgeTurns);
  expect(sirDb).toBeGreaterThan(50);
  expect(-roundTripErrorDb({ ...design, edgeAtCentre }, 32_000)).toBeCloseTo(sirDb, 0);
});

test.each(ALL_BACKENDS)('frames are dealt out to channels and gathered again on %s', (backend) => {
  const sizes = fc.integer({ min: 1, max: 35 });
  const property = fc.property(sizes, sizes, fc.nat(9), (channels, count, start) => {
    const buffer = new ChannelBuffer(channels, start + count + 1);
    const frames = gaussianFloats(2 * channels * count, 1);
    buffer.writeFrames(start, frames);
    const last = frames.filter((_, i) => (i >> 1) % channels === channels - 1);
    expect([...buffer.samplesOf(channels - 1)]).toEqual([...new Float32Array(2 * start), ...last, 0, 0]);
    const gathered = new Float32Array(frames.length);
    buffer.readFrames(start, gathered);
    expect(errorDb(gathered, frames)).toBe(-Infinity);
    expect(() => buffer.writeFrames(start + 2, frames)).toThrow(RangeError);
  });
  withBackend(backend, () => fc.assert(property, { numRuns: 50, seed: 1 }));
});
