import { readFileSync } from 'node:fs';
import { Crc } from '../../src/coding/crc.js';
import { CODEWORD_BUFFER_LENGTH, type LdpcCode } from '../../src/coding/ldpc/code.js';
import { LIFTING_SIZES, type BaseGraph } from '../../src/coding/ldpc/graph.js';
import { LLR_STEPS_PER_NAT, MAX_LLR } from '../../src/coding/llr.js';
import type { Random } from '../../src/dsp/random.js';
import { dbToPower } from '../../src/support/decibels.js';
import { sharedPath } from '../helpers/shared.js';

export const BASE_GRAPHS: BaseGraph[] = [1, 2];
export const ALL_GRAPHS = BASE_GRAPHS.flatMap((baseGraph) =>
  LIFTING_SIZES.map((liftingSize) => ({ baseGraph, liftingSize })),
);

export function readVectors(name: string) {
  return JSON.parse(readFileSync(sharedPath('vectors', name), 'utf8'));
}

/** From a string of 0 and 1. A filler bit, "-", becomes 0. */
export function parseBits(text: string) {
  return Uint8Array.from(text, (digit) => Number(digit === '1'));
}

export function pack(bits: ArrayLike<number>) {
  const bytes = new Uint8Array(Math.ceil(bits.length / 8));
  for (let i = 0; i < bits.length; i++) bytes[i >> 3] |= bits[i] << (7 - (i % 8));
  return bytes;
}

export function unpack(bytes: Uint8Array) {
  return [...bytes].flatMap((byte) => [...parseBits(byte.toString(2).padStart(8, '0'))]);
}

/** Much quicker than `toEqual` on long arrays. */
export function firstDifference(a: ArrayLike<number>, b: ArrayLike<number>) {
  for (let i = 0; i < Math.max(a.length, b.length); i++) if (a[i] !== b[i]) return i;
  return undefined;
}

/** A codeword buffer with leftovers in it, which nothing may depend on. */
export function dirtyBuffer() {
  return new Uint8Array(CODEWORD_BUFFER_LENGTH).fill(0xa5);
}

export function describeCode({ baseGraph, liftingSize, messageBits }: LdpcCode) {
  return `base graph ${baseGraph}, Z=${liftingSize}, ${messageBits} bits`;
}

export function certainLlrs(bits: Uint8Array) {
  return new Int8Array(bits).map((bit) => (bit ? -MAX_LLR : MAX_LLR));
}

/** What a receiver makes of QPSK in white noise at an Es/N0 of `snrDb`. */
export function noisyLlrs(bits: Uint8Array, snrDb: number, random: Random) {
  const snr = dbToPower(snrDb);
  const llrs = new Int8Array(bits.length);
  for (let i = 0; i < bits.length; i++) {
    const nats = 2 * snr * (1 - 2 * bits[i]) + 2 * Math.sqrt(snr) * random.gaussian();
    llrs[i] = Math.max(-MAX_LLR, Math.min(Math.round(LLR_STEPS_PER_NAT * nats), MAX_LLR));
  }
  return llrs;
}

/** The parity of TS 38.212 5.1 by long division. `exponents` are those of the generator, highest first. */
export function plainCrc(bits: readonly number[], exponents: readonly number[]) {
  const [degree] = exponents;
  const rest = [...bits, ...Array<number>(degree).fill(0)];
  for (let i = 0; i < bits.length; i++) {
    if (rest[i]) for (const exponent of exponents) rest[i + degree - exponent] ^= 1;
  }
  return rest.slice(bits.length);
}

/** No format of ours uses it, but the outside vectors do. */
export const CRC_16 = new Crc(2, 0x1021);

export const GENERATORS = {
  '24A': [24, 23, 18, 17, 14, 11, 10, 7, 6, 5, 4, 3, 1, 0],
  '24B': [24, 23, 6, 5, 1, 0],
  '16': [16, 12, 5, 0],
};
