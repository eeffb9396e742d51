import { expect, test } from 'vitest';
import { ldpcDecode } from '../../../src/benchmarks/ldpc-decode.js';
import { Crc } from '../../../src/coding/crc.js';
import { sweepsKernel, WORKSPACE_BYTES } from '../../../src/coding/kernels/ldpc-sweeps.js';
import {
  CODEWORD_BUFFER_LENGTH,
  codewordBits,
  systematicBits,
  type LdpcCode,
} from '../../../src/coding/ldpc/code.js';
import { LdpcDecoder } from '../../../src/coding/ldpc/decoder.js';
import { encodeLdpc } from '../../../src/coding/ldpc/encoder.js';
import { liftedGraph, MESSAGE_COLUMNS, ROWS } from '../../../src/coding/ldpc/graph.js';
import {
  clearSoftCodeword,
  combineSelectedBits,
  rowsInUse,
  selectBits,
  type RedundancyVersion,
} from '../../../src/coding/ldpc/rate-matching.js';
import { Random } from '../../../src/dsp/random.js';
import { allocateAligned } from '../../../src/native/memory.js';
import { InputError } from '../../../src/support/errors.js';
import { ALL_BACKENDS, expectTwinsAgree, withBackend } from '../../helpers/kernels.js';
import { testWithShared } from '../../helpers/shared.js';
import {
  ALL_GRAPHS,
  certainLlrs,
  CRC_16,
  describeCode,
  dirtyBuffer,
  noisyLlrs,
  pack,
  parseBits,
  readVectors,
} from '../helpers.js';

const decoder = new LdpcDecoder();

/** A random message, and a receiver's soft codeword that transmissions of it can be added to. */
class Link {
  readonly message: Uint8Array;
  readonly soft = new Int8Array(CODEWORD_BUFFER_LENGTH);
  rows = 0;
  private readonly codeword = dirtyBuffer();

  constructor(
    readonly code: LdpcCode,
    random: Random,
  ) {
    this.message = random.bytes(code.messageBits / 8);
    CRC_16.append(this.message, this.message.length - 2);
    encodeLdpc(code, ROWS[code.baseGraph], this.message, this.codeword);
    clearSoftCodeword(code, ROWS[code.baseGraph], this.soft);
  }

  send(count: number, channel: (bits: Uint8Array) => Int8Array, version: RedundancyVersion = 0) {
    const bits = new Uint8Array(count);
    selectBits(this.code, version, this.codeword, bits);
    combineSelectedBits(this.code, version, channel(bits), this.soft);
    this.rows = Math.max(this.rows, rowsInUse(this.code, version, count));
    return this;
  }

  decodes(using = decoder, crc = CRC_16) {
    const decoded = new Uint8Array(this.message.length);
    return (
      using.decode(this.code, this.rows, this.soft, crc, decoded) &&
      Buffer.compare(decoded, this.message) === 0
    );
  }
}

const FULL_CODES = ALL_GRAPHS.map((graph) => ({
  ...graph,
  messageBits: (MESSAGE_COLUMNS[graph.baseGraph] * graph.liftingSize) & ~7,
}));

test('every code decodes through noise', () => {
  const random = new Random(1);
  for (const code of FULL_CODES) {
    const link = new Link(code, random).send(3 * code.messageBits, (bits) => noisyLlrs(bits, 4, random));
    expect(link.decodes(), describeCode(code)).toBe(true);
  }
});

test('the kernels stop at the same sweeps as the twin, with the same beliefs, for every code', () => {
  const random = new Random(2);
  const workspace = allocateAligned(Int8Array, WORKSPACE_BYTES);
  FULL_CODES.forEach((code, n) => {
    const { baseGraph, liftingSize: z } = code;
    const { starts, edges } = liftedGraph(baseGraph, z).checks;
    const columns = MESSAGE_COLUMNS[baseGraph] + 4;
    // Near the threshold; far above it, where beliefs saturate; and garbage.
    for (const snrDb of [2.5, 9, undefined]) {
      const channel = (bits: Uint8Array) =>
        snrDb ? noisyLlrs(bits, snrDb, random) : new Int8Array(random.bytes(bits.length));
      const { soft, rows } = new Link(code, random).send((2 + (n % 4)) * code.messageBits, channel);
      soft.fill(-128, codewordBits(code, rows));
      expectTwinsAgree(() => {
        const beliefs = new Int8Array(CODEWORD_BUFFER_LENGTH);
        workspace.fill(-77);
        const stop = sweepsKernel.run(starts, edges, z, columns, rows, soft, 0, 6, true, workspace, beliefs);
        const early = beliefs.slice(0, systematicBits(code));
        sweepsKernel.run(starts, edges, z, columns, rows, soft, stop, 8, false, workspace, beliefs);
        return [stop, ...early, ...beliefs.subarray(0, early.length)];
      });
    }
  });
});

testWithShared('decodes the soft bits of a broadcast SIB1 on every backend', () => {
  const sib1 = readVectors('nr-py3gpp-vectors.json').sib1_ldpc;
  const code: LdpcCode = { baseGraph: 2, liftingSize: 72, messageBits: 656 };
  // Undo the interleaver of TS 38.212 5.4.2.2, for QPSK.
  const planes = [0, 1].flatMap((plane) => (sib1.llr as number[]).filter((_, i) => i % 2 === plane));
  const largest = Math.max(...planes.map(Math.abs));
  const llrs = Int8Array.from(planes, (llr) => Math.round((30 * llr) / largest));
  // The capture is clean, so erase much of the message: the parity has to restore it.
  llrs.fill(0, 0, 300);
  const rows = rowsInUse(code, 0, llrs.length);
  const soft = new Int8Array(CODEWORD_BUFFER_LENGTH);
  clearSoftCodeword(code, rows, soft);
  combineSelectedBits(code, 0, llrs, soft);
  for (const backend of ALL_BACKENDS) {
    const message = new Uint8Array(82);
    expect(withBackend(backend, () => decoder.decode(code, rows, soft, CRC_16, message))).toBe(true);
    expect(message).toEqual(pack(parseBits(sib1.payload_with_crc16)));
  }
});

test.each([1, 2, 3] as const)('redundancy version %d rescues a block that failed', (version) => {
  const random = new Random(version);
  const link = new Link({ baseGraph: 1, liftingSize: 96, messageBits: 2000 }, random);
  const channel = (bits: Uint8Array) => noisyLlrs(bits, 2, random);
  expect(link.send(2600, channel).decodes()).toBe(false);
  expect(link.send(2600, channel, version).decodes()).toBe(true);
});

test('decoding goes on when the core checks hold but the CRC does not', () => {
  let attempts = 0;
  class DoubtingCrc extends Crc {
    override holds(bytes: Uint8Array, count: number) {
      return ++attempts > 3 && super.holds(bytes, count);
    }
  }
  const link = new Link({ baseGraph: 2, liftingSize: 12, messageBits: 72 }, new Random(3)).send(
    512,
    certainLlrs,
  );
  expect(link.decodes(decoder, new DoubtingCrc(2, 0x1021))).toBe(true);
  expect(attempts).toBe(4);
});

test.each([2.5, 6, 20])('saturation does not undo a decoded block in 100 iterations at %d dB', (snrDb) => {
  const random = new Random(4);
  const tireless = new LdpcDecoder({ maxIterations: 100, stopEarly: false });
  for (let block = 0; block < 20; block++) {
    const link = new Link({ baseGraph: 1, liftingSize: 128, messageBits: 2816 }, random);
    expect(link.send(5632, (bits) => noisyLlrs(bits, snrDb, random)).decodes(tireless)).toBe(true);
  }
});

test('the benchmark decodes its blocks', () => {
  expect(ldpcDecode.prepare()()).toBe(8 * 8448);
});

test('refuses codes that do not exist and buffers that are too short', () => {
  const code: LdpcCode = { baseGraph: 2, liftingSize: 16, messageBits: 160 };
  const [soft, message] = [new Int8Array(CODEWORD_BUFFER_LENGTH), new Uint8Array(20)];
  expect(() => decoder.decode({ ...code, liftingSize: 768 }, 4, soft, CRC_16, message)).toThrow(InputError);
  expect(() => decoder.decode(code, 43, soft, CRC_16, message)).toThrow(InputError);
  expect(() => decoder.decode(code, 4, soft.subarray(0, codewordBits(code, 4)), CRC_16, message)).toThrow(
    RangeError,
  );
  expect(() => decoder.decode(code, 4, soft, CRC_16, message.subarray(1))).toThrow(RangeError);
  expect(() => new LdpcDecoder({ maxIterations: 0 })).toThrow(InputError);
});
