import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { loadMask } from '../../../src/config/masks.js';
import { measureEmission } from '../../../src/design/nbiot-lut/emission.js';
import { Random } from '../../../src/dsp/random.js';
import type { BitModulator } from '../../../src/waveforms/nbiot/bit-modulator.js';
import { DirectChain } from '../../../src/waveforms/nbiot/direct-chain.js';
import { createNbiot } from '../../../src/waveforms/nbiot/index.js';
import { LutModulator } from '../../../src/waveforms/nbiot/lut/modulator.js';
import { buildTables } from '../../../src/waveforms/nbiot/lut/tables.js';
import { nbiotSettings, type NbiotSettings } from '../../../src/waveforms/nbiot/settings.js';
import { expectTwinsAgree } from '../../helpers/kernels.js';
import { largestDifference, tones } from '../../helpers/nbiot.js';

type Changes = Partial<NbiotSettings>;
const NARROW = { subcarrierSpacingHz: 3750, subcarriers: [41] };

const waveformWith = (changes: Changes) => createNbiot(nbiotSettings({ subcarriers: tones(12), ...changes }));

function play(
  modulator: BitModulator,
  bits: Uint8Array,
  pilots: Int8Array,
  tail: number,
  Type = Float64Array,
) {
  const output = new Type(2 * (680 * pilots.length + tail));
  const written = modulator.modulate(bits, pilots, output);
  return output.subarray(0, 2 * (written + modulator.rest(tail, output.subarray(2 * written))));
}

/** Random data, with signed reference symbols in the middle of each slot. */
function trial(changes: Changes, symbols = 63) {
  const waveform = waveformWith(changes);
  const { grid, shaper } = waveform;
  const random = new Random(1);
  const references = [0, 1].map(() =>
    Float64Array.from({ length: 2 * grid.tones }, () => random.uniform() - 0.5),
  );
  const pilots = Int8Array.from({ length: symbols }, (_, n) =>
    n % grid.prefixes.length === 3 ? random.integer(5) - 2 : 0,
  );
  const bits = random.bits(symbols * grid.bitsPerSymbol);
  const run = (modulator: BitModulator, Type?: never) =>
    play(modulator, bits, pilots, shaper.tailSamples, Type);
  return { waveform, shaper, references, pilots, bits, run };
}

/** TS 36.211 5.6 and 10.1.5 as they are written, and then a convolution. */
function plainSignal(
  { subcarriers, subcarrierSpacingHz, modulation }: NbiotSettings,
  bits: Uint8Array,
  taps: number[],
) {
  const [B, N, perTone] = [subcarriers.length, 1.92e6 / subcarrierSpacingHz, modulation === 'bpsk' ? 1 : 2];
  const lowest = subcarriers[0] - (N === 128 ? 6 : 24) + 0.5;
  const x: number[][] = [];
  for (let n = 0, running = 0; n < bits.length / B / perTone; n++) {
    const prefix = N === 512 ? 16 : n % 7 === 0 ? 10 : 9;
    if (n > 0) running += (2 * Math.PI * lowest * (N + prefix)) / N;
    const phase = B === 1 ? running + (n % 2) * (modulation === 'bpsk' ? Math.PI / 2 : Math.PI / 4) : 0;
    for (let l = -prefix; l < N; l++) {
      const sum = [0, 0];
      for (let b = 0; b < B; b++) {
        const at = (n * B + b) * perTone;
        const point = Math.atan2(1 - 2 * bits[at + perTone - 1], 1 - 2 * bits[at]);
        for (let i = 0; i < B; i++) {
          const angle = phase + point + 2 * Math.PI * (((lowest + i) * l) / N - (i * b) / B);
          sum[0] += Math.cos(angle) / B;
          sum[1] += Math.sin(angle) / B;
        }
      }
      x.push(sum);
    }
    if (N === 512 && n % 7 === 6) x.push(...Array(144).fill([0, 0]));
  }
  return Array.from({ length: 2 * (x.length + taps.length - 1) }, (_, i) =>
    taps.reduce((sum, tap, m) => sum + tap * (x[(i >> 1) - m]?.[i & 1] ?? 0), 0),
  );
}

/** From its spectrum, so that it shares no formula with the source. */
function plainFilter(length: number) {
  const taps = Array.from({ length }, (_, m) => {
    let sum = 0;
    for (let hz = 5; hz < 120e3; hz += 10) {
      const gain = Math.cos(((Math.PI / 2) * Math.max(0, hz - 90e3)) / 30e3);
      sum += gain * Math.cos((2 * Math.PI * hz * (m - (length - 1) / 2)) / 1.92e6);
    }
    return sum;
  });
  return taps.map((tap) => tap / taps.reduce((a, b) => a + b));
}

describe('the direct chain', () => {
  test.each<Changes>([
    {},
    { subcarriers: tones(6, 0), filterTaps: 33 },
    { subcarriers: tones(3, 3) },
    { subcarriers: [2], modulation: 'bpsk' },
    { subcarriers: [11], filterTaps: 33 },
    { ...NARROW, modulation: 'bpsk' },
    { ...NARROW, subcarriers: [0] },
  ])("is the standard's signal, filtered: %j", (changes) => {
    const { grid, shaper } = waveformWith(changes);
    const bits = new Random(2).bits(21 * grid.bitsPerSymbol);
    const ours = play(new DirectChain(shaper, 1), bits, new Int8Array(21), shaper.tailSamples);
    const plain = plainSignal(grid.settings, bits, plainFilter(grid.settings.filterTaps));
    expect(largestDifference(ours, plain)).toBeLessThan(1e-6);
  });

  test('turns a single tone as an independent model does', () => {
    expect([...waveformWith({ subcarriers: [11] }).grid.phases.subarray(0, 15)]).toEqual([
      0, 3, 198, 201, 140, 143, 82, 96, 35, 38, 233, 236, 175, 178, 128,
    ]);
  });

  test('under extrapolation only loses the first sample of each slot', () => {
    const [whole, short] = [false, true].map((prefixExtrapolation) => {
      const { shaper, run, references } = trial({ shaping: 'none', prefixExtrapolation });
      return run(new DirectChain(shaper, 1, references));
    });
    expect(
      largestDifference(
        short,
        whole.map((part, i) => ((i >> 1) % 960 === 0 ? 0 : part)),
      ),
    ).toBe(0);
  });

  test('without precoding or shift sends each symbol on its own whole tone, with a copied prefix', () => {
    const changes = { transformPrecoding: false, halfToneShift: false, rotationDegrees: 0 };
    const { shaper } = waveformWith({
      ...changes,
      subcarriers: tones(3),
      shaping: 'none',
      cyclicPrefix: 'extended',
    });
    const samples = play(new DirectChain(shaper, 1), Uint8Array.of(0, 0, 1, 1, 0, 0), new Int8Array(1), 0);
    const expected = Array.from({ length: 2 * 160 }, (_, i) => {
      const tone = (k: number) => (i & 1 ? Math.sin : Math.cos)((2 * Math.PI * k * ((i >> 1) - 32)) / 128);
      return (tone(3) - tone(4) + tone(5)) / Math.sqrt(3);
    });
    expect(largestDifference(samples, expected)).toBeLessThan(1e-12);
  });
});

describe('the tables', () => {
  const allocations: Changes[] = [
    { groupSize: 1 },
    { groupSize: 2, modulation: 'bpsk' },
    { subcarriers: tones(6), modulation: 'bpsk', groupSize: 3, transformPrecoding: false },
    { subcarriers: tones(3, 0), groupSize: 3, filterTaps: 33 },
    {
      subcarriers: tones(3),
      groupSize: 1,
      halfToneShift: false,
      cyclicPrefix: 'extended',
      rotationDegrees: 10,
    },
    { subcarriers: [1] },
    { subcarriers: [11], modulation: 'bpsk', filterTaps: 129 },
    { subcarriers: [7], modulation: 'bpsk', phaseAligned: false },
    NARROW,
    { ...NARROW, modulation: 'bpsk', filterTaps: 33 },
  ];
  const variants: Changes[] = [
    {},
    { prefixExtrapolation: true },
    { storedTransitions: true },
    { storedTransitions: true, prefixExtrapolation: true },
    { shaping: 'wola' },
    { shaping: 'wola', storedTransitions: true, prefixExtrapolation: true },
    { shaping: 'none', storedTransitions: true, prefixExtrapolation: true },
  ];

  test.each(
    [...allocations, { groupSize: 3 }, { groupSize: 6 }].map(
      (one, i) => [one, i < allocations.length] as const,
    ),
  )('equal the direct chain in every variant: %j', (allocation, storesTransitions) => {
    for (const variant of variants.filter((one) => storesTransitions || !one.storedTransitions)) {
      const { shaper, references, run } = trial({ ...allocation, ...variant });
      const direct = run(new DirectChain(shaper, 1, references));
      const modulator = new LutModulator(buildTables(shaper, 1, references));
      expect(largestDifference(run(modulator), direct), JSON.stringify(variant)).toBeLessThan(1e-9);
      modulator.restart();
      expect(largestDifference(run(modulator, Float32Array as never), direct)).toBeLessThan(2e-6);
    }
  });

  test("give an independent model's samples", () => {
    const { shaper } = waveformWith({ subcarriers: tones(3), filterTaps: 33, groupSize: 1 });
    const digits = Array.from({ length: 42 }, (_, i) => (Math.floor(i / 3) + (i % 3) ** 2) % 4);
    const bits = Uint8Array.from(digits.flatMap((digit) => [digit >> 1, (digit >> 1) ^ (digit & 1)]));
    const y = play(new LutModulator(buildTables(shaper, 1, [])), bits, new Int8Array(14), 32);
    expect(y).toHaveLength(2 * 1952);
    expect(y.reduce((sum, part) => sum + part ** 2, 0)).toBeCloseTo(2553.934, 3);
    const picked = [100, 500, 1000].flatMap((n) => [y[2 * n], y[2 * n + 1]]);
    expect(
      largestDifference(picked, [1.303214, 0.937516, 1.74415, -0.11766, 0.367485, -0.549146]),
    ).toBeLessThan(1e-6);
  });

  test('of mirrored single tones are conjugates', () => {
    const [upper, lower] = [10, 1].map((index) => {
      const { shaper } = waveformWith({ subcarriers: [index], rotationDegrees: 0 });
      return play(new LutModulator(buildTables(shaper, 1, [])), new Uint8Array(2), new Int8Array(1), 119);
    });
    expect(
      largestDifference(
        upper,
        lower.map((part, i) => (i & 1 ? -part : part)),
      ),
    ).toBeLessThan(1e-12);
  });

  test.each([4, 10, 16])(
    'in %i bits give whole words in range, and err by the rounding alone',
    (wordBits) => {
      const { shaper, references, run } = trial({ wordBits });
      const tables = buildTables(shaper, 1, references);
      const samples = run(new LutModulator(tables));
      const words = samples.map((part) => part / tables.unit);
      expect(largestDifference(words, words.map(Math.round))).toBeLessThan(1e-9);
      expect(Math.max(...words.map(Math.abs))).toBeLessThanOrEqual(2 ** (wordBits - 1) - 1 + 1e-9);
      const error = largestDifference(samples, run(new DirectChain(shaper, 1, references))) / tables.unit;
      expect(error).toBeGreaterThan(0.5);
      expect(error).toBeLessThanOrEqual(4);
    },
  );

  test.each<Changes>([
    { wordBits: 16 },
    { ...NARROW, wordBits: 3, storedTransitions: true },
    { groupSize: 2, wordBits: 9, storedTransitions: true, prefixExtrapolation: true },
  ])('are played alike by every backend: %j', (changes) => {
    const { shaper, references, run } = trial(changes, 150);
    const tables = buildTables(shaper, 1, references);
    expectTwinsAgree(() => run(new LutModulator(tables), Float32Array as never));
  });

  test('do not depend on how the symbols are cut up', () => {
    const { waveform, references, pilots, bits, run } = trial({ groupSize: 2, storedTransitions: true }, 240);
    const modulator = waveform.createBitModulator(references);
    const whole = run(modulator, Float32Array as never);
    fc.assert(
      fc.property(fc.nat(240), (cut) => {
        const taken = 24 * pilots.subarray(0, cut).filter((pilot) => pilot === 0).length;
        const output = new Float32Array(whole.length);
        modulator.restart();
        const first = modulator.modulate(bits, pilots.subarray(0, cut), output);
        output.set(
          play(modulator, bits.subarray(taken), pilots.subarray(cut), 119, Float32Array as never),
          2 * first,
        );
        expect(largestDifference(output, whole)).toBe(0);
      }),
      { numRuns: 15, seed: 1 },
    );
  });

  test.each<[Changes, RegExp]>([
    [{ groupSize: 12 }, /would take 4,\d{3},\d{3},\d{3} words.*smaller groupSize/],
    [{ groupSize: 6, storedTransitions: true }, /no storedTransitions/],
    [{ groupSize: 5 }, /groupSize must divide/],
    [{ subcarriers: [1, 2, 3] }, /multiple of their number/],
    [{ subcarriers: [12] }, /from 0 to 11/],
    [{ subcarrierSpacingHz: 3750 }, /one index from 0 to 47/],
    [{ subcarrierSpacingHz: 30000 }, /15000 or 3750/],
    [{ transmitter: 'direct', wordBits: 8 }, /wordBits needs/],
  ])('are refused for %j', (changes, cause) => expect(() => waveformWith(changes)).toThrow(cause));
});

describe('the emission check', () => {
  const mask = loadMask('nbiot-unconfirmed');

  test('finds that ramps alone leave 12 tones too wide', () => {
    const figures = measureEmission(waveformWith({ shaping: 'wola' }), { mask });
    expect(figures.occupiedBandwidthHz / 1e3).toBeCloseTo(203, -0.5);
  });

  test('sees what an amplifier does', () => {
    const [linear, backedOff, driven] = [undefined, 30, 0].map((backoffDb) =>
      measureEmission(waveformWith({ subcarriers: tones(3) }), { mask, backoffDb }),
    );
    expect(backedOff.maskMarginDb).toBeCloseTo(linear.maskMarginDb, 1);
    expect(driven.maskMarginDb).toBeLessThan(linear.maskMarginDb - 2);
    expect(driven.inBandMarginDb).toBeLessThan(linear.inBandMarginDb! - 10);
    expect(driven.evmPercent).toBeGreaterThan(3 * linear.evmPercent);
  });

  test("finds the worst margins of an independent model over a carrier's allocations", () => {
    const all = [1, 3, 6, 12].flatMap((count) =>
      [0, 12 - count].map((first) => {
        const changes = {
          subcarriers: tones(count, first),
          groupSize: 1,
          prefixExtrapolation: true,
          wordBits: 12,
        };
        return measureEmission(waveformWith({ ...changes, modulation: count === 1 ? 'bpsk' : 'qpsk' }), {
          mask,
        });
      }),
    );
    expect(Math.abs(Math.min(...all.map((one) => one.maskMarginDb)) - 13.9)).toBeLessThan(2);
    expect(Math.abs(Math.min(...all.map((one) => one.inBandMarginDb ?? Infinity)) - 15.4)).toBeLessThan(2);
  });
});
