import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatKey } from '../../src/dashboard/format.js';
import { layOut } from '../../src/dashboard/pipelines/layout.js';
import { FrequencyAxis } from '../../src/dashboard/spectrum/frequency-axis.js';
import { outlineMask } from '../../src/dashboard/spectrum/overlays.js';
import { Traces } from '../../src/dashboard/spectrum/traces.js';
import { patchBetween, textOf, valueOf } from '../../src/dashboard/widgets/schema.js';
import { mergePatch } from '../../src/server/station/merge-patch.js';
import { parseFrequencyHz } from '../../src/support/frequency.js';

test('a form sends the patch that makes the settings what it shows', () => {
  const key = fc.constantFrom('a', 'b', 'c');
  const leaf = fc.oneof(fc.integer(), fc.string(), fc.array(fc.boolean()));
  const settings = fc.dictionary(key, fc.oneof(leaf, fc.dictionary(key, leaf)), { noNullPrototype: true });
  fc.assert(
    fc.property(settings, settings, (before, after) => {
      expect(mergePatch(before, patchBetween(before, after))).toEqual(after);
    }),
  );
});

test('a frequency keeps every digit through a form', () => {
  const schema = { type: 'number', 'x-unit': 'Hz' };
  fc.assert(
    fc.property(fc.oneof(fc.integer(), fc.double({ min: 1, max: 6e9, noNaN: true })), (valueHz) => {
      expect(parseFrequencyHz(String(valueOf(textOf(valueHz, schema), schema)))).toBe(valueHz);
    }),
  );
});

test('keys become labels with their units', () => {
  expect(['sampleRateHz', 'snrDb', 'crcErrors', 'ppm', 'per', 'packetsPerSecond'].map(formatKey)).toEqual([
    'Sample rate (Hz)',
    'SNR (dB)',
    'CRC errors',
    'Ppm',
    'PER',
    'Packets per second',
  ]);
});

test('in any graph, each block has a place of its own, to the right of those that feed it', () => {
  const edges = fc.array(fc.tuple(fc.nat(7), fc.nat(7)), { maxLength: 12 });
  fc.assert(
    fc.property(edges, (pairs) => {
      const blocks = Array.from({ length: 8 }, (_, i) => ({ name: `${i}` }));
      const connections = pairs
        .filter(([a, b]) => a < b)
        .map(([a, b]) => ({ from: { block: `${a}` }, to: { block: `${b}` } }));
      const places = layOut({ blocks, connections } as never);
      expect(new Set([...places.values()].map((place) => JSON.stringify(place))).size).toBe(8);
      for (const { from, to } of connections) {
        expect(places.get(to.block)!.column).toBeGreaterThan(places.get(from.block)!.column);
      }
    }),
  );
});

test('the average is of power, and the peak outlasts it', () => {
  const traces = new Traces(1);
  for (const levelDb of [-10, -200]) traces.add(Float32Array.of(levelDb), 16);
  expect(traces.averageDb[0]).toBeCloseTo(-13.01, 2);
  expect(traces.peakDb[0]).toBe(-10);
});

test('a mask follows a channel off centre, at the level that its power sets', () => {
  // 100 bins of −30 dB make −10 dB in the channel. The limit of −40 dB in ten bins is then −60 dB in each.
  const levelsDb = Float32Array.from({ length: 1000 }, (_, bin) => (Math.abs(bin - 700.5) < 50 ? -30 : -66));
  const points = [20e3, 100e3].map((offsetHz) => ({ offsetHz, limit: -40 }));
  const mask = { name: '', channelBandwidthHz: 104e3, segments: [{ bandwidthHz: 10e3, points }] };
  const { marginDb, lines } = outlineMask(mask, 200e3, levelsDb, new FrequencyAxis(1e9, 1e6, 1000));
  expect(marginDb).toBeCloseTo(6, 2);
  expect(lines.map(([first]) => first)).toEqual(
    [123e3, 277e3].map((offsetHz) => ({ position: 1e9 + offsetHz, levelDb: expect.closeTo(-60, 2) })),
  );
});
