import { defineKernel, requireLength } from '../native/kernel.js';

/** The native kernel takes this many bytes a step, with a table for each. */
const SLICES = 16;

// Remainders sit at the top of a 32-bit word, so that one routine serves every width.
const crcKernel = defineKernel(
  'int32_t wl_crc(const int32_t *tables, const uint8_t *bytes, int count)',
  (tables: Int32Array, bytes: Uint8Array, count: number): number => {
    let remainder = 0;
    for (let i = 0; i < count; i++) remainder = (remainder << 8) ^ tables[(remainder >>> 24) ^ bytes[i]];
    return remainder;
  },
);

/** A check of TS 38.212 5.1: most significant bit first, starting from zero, with no final inversion. */
export class Crc {
  /** Entry 256k + b is the remainder of byte b followed by k zero bytes. */
  private readonly tables = new Int32Array(256 * SLICES);

  /** `polynomial` leaves out the leading term. */
  constructor(
    readonly parityBytes: 2 | 3,
    polynomial: number,
  ) {
    const feedback = polynomial << (32 - 8 * parityBytes);
    for (let i = 0; i < this.tables.length; i++) {
      let remainder = i < 256 ? i << 24 : this.tables[i - 256];
      for (let bit = 0; bit < 8; bit++) remainder = (remainder << 1) ^ (remainder < 0 ? feedback : 0);
      this.tables[i] = remainder;
    }
  }

  /** The parity bits of the first `count` bytes. */
  compute(bytes: Uint8Array, count = bytes.length): number {
    requireLength('bytes', bytes, count);
    return crcKernel.run(this.tables, bytes, count) >>> (32 - 8 * this.parityBytes);
  }

  /** Writes the parity of the first `count` bytes after them. */
  append(bytes: Uint8Array, count: number): void {
    requireLength('bytes', bytes, count + this.parityBytes);
    const parity = this.compute(bytes, count);
    for (let i = 0; i < this.parityBytes; i++) bytes[count + i] = parity >> (8 * (this.parityBytes - 1 - i));
  }

  /** Whether the first `count` bytes end in the parity of those before. */
  holds(bytes: Uint8Array, count = bytes.length): boolean {
    return count >= this.parityBytes && this.compute(bytes, count) === 0;
  }
}

export const CRC_24A = new Crc(3, 0x864cfb);
export const CRC_24B = new Crc(3, 0x800063);
