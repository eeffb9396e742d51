// The synchronisation sequences of TS 36.211 and TS 38.211, as interleaved complex values.
import { phasors } from '../../dsp/complex.js';
import { bitParity } from '../../support/integers.js';

/** 1 − 2 · bit, with the bit taken modulo 2. */
function signs(count: number, bitAt: (n: number) => number): Float32Array {
  const values = new Float32Array(2 * count);
  for (let n = 0; n < count; n++) values[2 * n] = 1 - 2 * (bitAt(n) & 1);
  return values;
}

/** The endless m-sequence that opens with `start`, and whose next bit is the sum of those at `taps`. */
function mSequence(start: readonly number[], taps: readonly number[]): (n: number) => number {
  const period = 2 ** start.length - 1;
  const bits = [...start];
  for (let i = 0; bits.length < period; i++) bits.push(taps.reduce((sum, tap) => sum ^ bits[i + tap], 0));
  return (n) => bits[n % period];
}

const LTE_ROOTS = [25, 29, 34];

/** TS 36.211, 6.11.1.1: a Zadoff-Chu sequence of length 63, less its middle. */
export function ltePss(sector: number): Float32Array {
  return phasors(62, (n) => (-LTE_ROOTS[sector] * (n < 31 ? n * (n + 1) : (n + 1) * (n + 2))) / 126);
}

const lteS = mSequence([0, 0, 0, 0, 1], [0, 2]);
const lteC = mSequence([0, 0, 0, 0, 1], [0, 3]);
const lteZ = mSequence([0, 0, 0, 0, 1], [0, 1, 2, 4]);

/** TS 36.211, 6.11.2.1. */
export function lteSss(pci: number, subframe: 0 | 5): Float32Array {
  const [group, sector] = [Math.floor(pci / 3), pci % 3];
  const qPrime = Math.floor(group / 30);
  const q = Math.floor((group + (qPrime * (qPrime + 1)) / 2) / 30);
  const mPrime = group + (q * (q + 1)) / 2;
  const m0 = mPrime % 31;
  const m1 = (m0 + Math.floor(mPrime / 31) + 1) % 31;
  const [even, odd] = subframe === 0 ? [m0, m1] : [m1, m0];
  return signs(62, (k) => {
    const n = k >> 1;
    return k % 2 === 0
      ? lteS(n + even) + lteC(n + sector)
      : lteS(n + odd) + lteC(n + sector + 3) + lteZ(n + (even % 8));
  });
}

const nrX = mSequence([0, 1, 1, 0, 1, 1, 1], [0, 4]);
const nrX0 = mSequence([1, 0, 0, 0, 0, 0, 0], [0, 4]);
const nrX1 = mSequence([1, 0, 0, 0, 0, 0, 0], [0, 1]);

/** TS 38.211, 7.4.2.2.1. */
export function nrPss(sector: number): Float32Array {
  return signs(127, (n) => nrX(n + 43 * sector));
}

/** TS 38.211, 7.4.2.3.1. */
export function nrSss(pci: number): Float32Array {
  const [group, sector] = [Math.floor(pci / 3), pci % 3];
  const m0 = 15 * Math.floor(group / 112) + 5 * sector;
  return signs(127, (n) => nrX0(n + m0) + nrX1(n + (group % 112)));
}

const NPSS_COVER_BITS = [0, 0, 0, 0, 1, 1, 0, 0, 0, 1, 0];

/** TS 36.211, 10.2.7.1: 11 symbols of 12 subcarriers, of which the highest is empty. */
export function npss(): Float32Array {
  const values = phasors(132, (i) => {
    const n = i % 12;
    return NPSS_COVER_BITS[Math.floor(i / 12)] / 2 - (5 * n * (n + 1)) / 22;
  });
  return values.map((value, i) => ((i >> 1) % 12 === 11 ? 0 : value));
}

/** The sequences of table 10.2.7.2.1-1 are these rows of the Hadamard matrix of order 128. */
const NSSS_HADAMARD_ROWS = [0, 31, 63, 127];

/** TS 36.211, 10.2.7.2.1, in frame 0. */
export function nsss(pci: number): Float32Array {
  const root = (pci % 126) + 3;
  const row = NSSS_HADAMARD_ROWS[Math.floor(pci / 126)];
  return phasors(132, (n) => bitParity(row & n) / 2 - (root * (n % 131) * ((n % 131) + 1)) / 262);
}

/** The factors that turn the NSSS of frame 0 into that of another even frame. */
export function nsssCover(frame: number): Float32Array {
  return phasors(132, (n) => (-n * ((frame / 2) % 4)) / 4);
}
