/** A seeded generator (xoshiro128**, by Blackman and Vigna). Not for secrets. */
export class Random {
  private readonly state = new Int32Array(4);

  constructor(seed: number) {
    // Hashing makes neighbouring seeds give unrelated streams.
    for (let i = 0; i < 4; i++) this.state[i] = mixBits(mixBits(seed) + Math.imul(i + 1, 0x9e3779b9));
  }

  uint32(): number {
    const { state } = this;
    const result = Math.imul(rotateLeft(Math.imul(state[1], 5), 7), 9);
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = rotateLeft(state[3], 11);
    return result >>> 0;
  }

  /** Uniform between 0 and 1, both excluded. */
  uniform(): number {
    return (this.uint32() + 0.5) / 2 ** 32;
  }

  /** A whole number from 0 to `limit` − 1. */
  integer(limit: number): number {
    return Math.floor(this.uniform() * limit);
  }

  /** Normal, with mean 0 and variance 1. */
  gaussian(): number {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  bytes(count: number): Uint8Array {
    const bytes = new Uint8Array(count);
    for (let i = 0; i < count; i++) bytes[i] = this.uint32() >>> 24;
    return bytes;
  }

  /** One bit per byte. */
  bits(count: number): Uint8Array {
    return this.bytes(count).map((byte) => byte & 1);
  }
}

/** A 32-bit hash in which every input bit reaches every output bit. */
function mixBits(value: number): number {
  let hash = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

function rotateLeft(value: number, bits: number): number {
  return (value << bits) | (value >>> (32 - bits));
}
