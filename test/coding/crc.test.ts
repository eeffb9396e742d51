import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CRC_24A, CRC_24B } from '../../src/coding/crc.js';
import { Random } from '../../src/dsp/random.js';
import { ALL_BACKENDS, AWKWARD_LENGTHS, withBackend } from '../helpers/kernels.js';
import { testWithShared } from '../helpers/shared.js';
import { CRC_16, GENERATORS, pack, parseBits, plainCrc, readVectors, unpack } from './helpers.js';

describe.each([
  ['24A', CRC_24A],
  ['24B', CRC_24B],
  ['16', CRC_16],
] as const)('CRC-%s', (name, crc) => {
  test('is the remainder of long division, on every backend', () => {
    for (const count of AWKWARD_LENGTHS) {
      const bytes = new Random(count).bytes(count + 1).subarray(1);
      const expected = parseInt(plainCrc(unpack(bytes), GENERATORS[name]).join(''), 2);
      for (const backend of ALL_BACKENDS)
        expect(withBackend(backend, () => crc.compute(bytes))).toBe(expected);
    }
  });

  test('holds once appended, and not after any one bit is flipped', () => {
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 100 }), fc.nat(), (data, position) => {
        const bytes = Uint8Array.of(...data, ...Array(crc.parityBytes).fill(0xff));
        crc.append(bytes, data.length);
        expect(crc.holds(bytes)).toBe(true);
        bytes[(position >> 3) % bytes.length] ^= 1 << (position % 8);
        expect(crc.holds(bytes)).toBe(false);
      }),
    );
  });

  test('does not hold for less than its parity, and stays inside its buffer', () => {
    expect(crc.holds(new Uint8Array(1))).toBe(false);
    expect(() => crc.compute(new Uint8Array(4), 5)).toThrow(RangeError);
    expect(() => crc.compute(new Uint8Array(4), -1)).toThrow(RangeError);
    expect(() => crc.append(new Uint8Array(4), 3)).toThrow(RangeError);
  });
});

testWithShared('CRC-16 is that of a broadcast SIB1', () => {
  const sib1 = readVectors('nr-py3gpp-vectors.json').sib1_ldpc;
  expect(CRC_16.compute(pack(parseBits(sib1.payload)))).toBe(parseInt(sib1.payload_with_crc16.slice(-16), 2));
});
