// The powers of time-frequency cells.
import { defineKernel, requireLength } from '../../native/kernel.js';
import { complexCount } from '../complex.js';
import { requireWhole } from './checks.js';

export const GROUP_CELLS = 16;

export function powerAt(values: Float32Array, index: number): number {
  return values[2 * index] ** 2 + values[2 * index + 1] ** 2;
}

const tallyColumnsKernel = defineKernel(
  'void wl_tally_columns(const float *values, int rows, int columns, float *totals, float *peaks)',
  (values: Float32Array, rows: number, columns: number, totals: Float32Array, peaks: Float32Array): void => {
    for (let i = 0; i < rows * columns; i++) {
      totals[i % columns] += powerAt(values, i);
      peaks[i % columns] = Math.max(peaks[i % columns], powerAt(values, i));
    }
  },
);

/** Adds each row's powers to `totals`, which sets the length of a row, and raises `peaks` to them. */
export function tallyColumns(values: Float32Array, totals: Float32Array, peaks: Float32Array): void {
  requireLength('peaks', peaks, totals.length);
  const rows = totals.length && Math.floor(complexCount(values) / totals.length);
  tallyColumnsKernel.run(values, rows, totals.length, totals, peaks);
}

/** The mean and the peak power of each group of cells. */
export interface GroupPowers {
  readonly means: Float32Array;
  readonly peaks: Float32Array;
}

const tallyGroupsKernel = defineKernel(
  'void wl_tally_groups(const float *values, int start, int groups, float *means, float *peaks, int first_group)',
  (
    values: Float32Array,
    start: number,
    groups: number,
    means: Float32Array,
    peaks: Float32Array,
    firstGroup: number,
  ): void => {
    for (let group = 0; group < groups; group++) {
      let total = 0;
      let peak = 0;
      for (let cell = 0; cell < GROUP_CELLS; cell++) {
        const power = powerAt(values, start + group * GROUP_CELLS + cell);
        total += power;
        peak = Math.max(peak, power);
      }
      means[firstGroup + group] = total / GROUP_CELLS;
      peaks[firstGroup + group] = peak;
    }
  },
);

/** Measures groups of cells from number `start` on, into `powers` from `firstGroup` on. */
export function tallyGroups(
  values: Float32Array,
  start: number,
  groups: number,
  { means, peaks }: GroupPowers,
  firstGroup: number,
): void {
  requireWhole('the first group', firstGroup, 0, Math.min(means.length, peaks.length) - groups);
  requireWhole('the first cell', start, 0, complexCount(values) - groups * GROUP_CELLS);
  tallyGroupsKernel.run(values, start, groups, means, peaks, firstGroup);
}

/** A minimum over `narrow` levels in a row, then a maximum over `wide` of those. */
export interface Opening {
  readonly narrow: number;
  readonly wide: number;
  readonly work: Float32Array;
}

const openLevelsKernel = defineKernel(
  'void wl_open_levels(const float *levels, int narrow, int wide, float *work, float *floors, int count)',
  (
    levels: Float32Array,
    narrow: number,
    wide: number,
    work: Float32Array,
    floors: Float32Array,
    count: number,
  ): void => {
    for (let i = 0; i < count + wide - 1; i++) {
      work[i] = levels[i];
      for (let k = 1; k < narrow; k++) work[i] = Math.min(work[i], levels[i + k]);
    }
    for (let i = 0; i < count; i++) {
      floors[i] = work[i];
      for (let k = 1; k < wide; k++) floors[i] = Math.max(floors[i], work[i + k]);
    }
  },
);

/** Cuts off every peak of under `narrow` levels. Floor i comes from levels i to i + narrow + wide − 2. */
export function openLevels(
  levels: Float32Array,
  { narrow, wide, work }: Opening,
  floors: Float32Array,
  count: number,
): void {
  requireWhole('the narrow width', narrow, 1, levels.length);
  requireWhole('the wide width', wide, 1, levels.length);
  requireLength('floors', floors, count);
  requireLength('work', work, count + wide - 1);
  requireLength('levels', levels, count + wide + narrow - 2);
  openLevelsKernel.run(levels, narrow, wide, work, floors, count);
}
