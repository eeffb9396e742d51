// The receivers of Chen, Su and Huang that weigh each bin and then filter along k.
import type { ColumnFilter } from '../column-filter.js';
import { powerAt } from '../grid.js';
import type { Pulse } from '../pulse.js';

export const RECEIVER_NAMES = [
  'matched-filter',
  'zero-forcing',
  'mmse',
  'approximated-mmse',
  'exact-mmse',
] as const;
export type ReceiverName = (typeof RECEIVER_NAMES)[number];

/** The parts of a receiver, over the grid of a whole block. */
export interface ReceiverWeights {
  /** A bin is divided by its channel gain, and then multiplied by this. */
  readonly shares: Float64Array;
  readonly filter: ColumnFilter;
}

/**
 * Fits the weights to each bin's SNR, which is zero where there is no signal. It comes with `shares` at 1 on
 * the others, and returns whether it changed the filter's response.
 */
export type Adaptation = (snrs: Float64Array) => boolean;

export function prepareReceiver(
  name: Exclude<ReceiverName, 'exact-mmse'>,
  pulse: Pulse,
  weights: ReceiverWeights,
): Adaptation {
  const inverse = (power: number): number => (power < pulse.zeroPower ? 0 : 1 / power);
  for (let m = 0; m < pulse.lattice.M; m++) {
    setColumn(pulse, weights.filter, m, name === 'matched-filter' ? () => 1 : inverse);
  }
  if (name === 'approximated-mmse') return (snrs) => approximateMmse(pulse, weights, snrs);
  return name === 'mmse' ? (snrs) => mmseOfFlatChannel(pulse, weights, snrs) : () => false;
}

/** Every receiver's response is the conjugate of the pulse's, times a real function of its power. */
function setColumn(
  pulse: Pulse,
  { response }: ColumnFilter,
  m: number,
  scaleOf: (power: number) => number,
): void {
  const sent = pulse.filter.response;
  for (let i = m; i < pulse.lattice.size; i += pulse.lattice.M) {
    const scale = scaleOf(powerAt(sent, i));
    response[2 * i] = sent[2 * i] * scale;
    response[2 * i + 1] = -sent[2 * i + 1] * scale;
  }
}

/** Equation 32 behind a zero-forcing equaliser. It is exact for any pulse where the channel is flat. */
function mmseOfFlatChannel(pulse: Pulse, { filter }: ReceiverWeights, snrs: Float64Array): boolean {
  const { M, size } = pulse.lattice;
  for (let m = 0; m < M; m++) {
    const { count, ofInverses } = sumsOverColumn(size, M, m, (i) => snrs[i]);
    setColumn(pulse, filter, m, (power) => (count === 0 ? 0 : 1 / (power + ofInverses / count)));
  }
  return true;
}

/**
 * Section III-C. With u the root of the SNRs and v the pulse's magnitudes, the MMSE receiver of a column divides by
 * u·vᵀ + (1/u)(1/v)ᵀ, and this one by the best fit of rank 1 to that. The matrix has rank 2, so its first singular
 * vectors come from a 2×2 problem.
 */
function approximateMmse(pulse: Pulse, { shares, filter }: ReceiverWeights, snrs: Float64Array): boolean {
  const { M, size } = pulse.lattice;
  for (let m = 0; m < M; m++) {
    const u = sumsOverColumn(size, M, m, (i) => snrs[i]);
    const v = sumsOverColumn(size, M, m, (i) => powerAt(pulse.filter.response, i));
    if (u.count === 0) continue;
    const [t00, t01] = [
      u.ofValues * v.ofValues + u.count * v.count,
      u.ofValues * v.count + u.count * v.ofInverses,
    ];
    const [t10, t11] = [
      u.count * v.ofValues + u.ofInverses * v.count,
      u.count * v.count + u.ofInverses * v.ofInverses,
    ];
    // The right singular vector is v + mix / v, and the left one is direct · u + inverse / u.
    const spread = Math.abs(t00 - t11) + Math.sqrt((t00 - t11) ** 2 + 4 * t01 * t10);
    const mix = t00 > t11 ? (2 * t10) / spread : spread / (2 * t01);
    const norm = v.ofValues + 2 * mix * v.count + mix ** 2 * v.ofInverses;
    const [direct, inverse] = [(v.ofValues + mix * v.count) / norm, (v.count + mix * v.ofInverses) / norm];
    for (let i = m; i < size; i += M) shares[i] = snrs[i] / (direct * snrs[i] + inverse);
    setColumn(pulse, filter, m, (power) => 1 / (power + mix));
  }
  return true;
}

/** Of the values in column m that are not zero. */
function sumsOverColumn(
  size: number,
  M: number,
  m: number,
  valueAt: (index: number) => number,
): { count: number; ofValues: number; ofInverses: number } {
  const sums = { count: 0, ofValues: 0, ofInverses: 0 };
  for (let i = m; i < size; i += M) {
    const value = valueAt(i);
    if (value === 0) continue;
    sums.count++;
    sums.ofValues += value;
    sums.ofInverses += 1 / value;
  }
  return sums;
}
