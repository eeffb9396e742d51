import { dbToPower } from '../../support/decibels.js';
import { InputError, requireInRange, requireInteger } from '../../support/errors.js';
import {
  MAX_DESIGN_FFT_SIZE,
  MAX_DESIGN_TAPS,
  type WindowFilterDesign,
} from '../../waveforms/window-filter/design.js';
import { bestFilterLags } from './filter-step.js';
import { measureWindowFilter, stopBandPeakDb, type WindowFilterMetrics } from './metrics.js';
import { minimumPhaseTaps } from '../prototype/minimum-phase.js';
import { pulseOf, StopBand, unfilteredLags, type Subband } from './subband.js';
import { bestWindow } from './window-step.js';

export interface WindowFilterGoal extends Subband {
  /** With 1, there is only a window. */
  readonly taps: number;
  readonly rippleDb: number;
  /** With 0, there is only a filter. */
  readonly snrLossDb: number;
}

export interface WindowFilterResult {
  readonly design: WindowFilterDesign;
  /** Measured from the final window and taps. */
  readonly metrics: WindowFilterMetrics;
  readonly rounds: number;
}

export const RIPPLE_RANGE_DB = [0.01, 6] as const;
export const MAX_SNR_LOSS_DB = 6;
/** On a coarser grid, the window lets peaks grow between the points. */
const POINTS_PER_SUBCARRIER = 16;
const SETTLED_DB = 0.01;
const MAX_ROUNDS = 20;

/**
 * The window and the filter with the least emission beyond the guard band. Either is a convex problem while the
 * other stands still, so they take turns. Together they are not convex, and the result is a local optimum.
 */
export function designWindowFilter(goal: WindowFilterGoal, onPass?: () => void): WindowFilterResult {
  requireSensible(goal);
  const stopBand = new StopBand(goal, POINTS_PER_SUBCARRIER);
  const limits = { taps: goal.taps, maxRipple: dbToPower(goal.rippleDb) };
  const hasWindow = goal.snrLossDb > 0;
  const hasFilter = goal.taps > 1;
  let window: Float64Array = new Float64Array(goal.fftSize).fill(1);
  let filterLags: Float64Array = Float64Array.of(1);
  let rounds = 0;
  for (let lastDb = Infinity; rounds < (hasWindow && hasFilter ? MAX_ROUNDS : 1);) {
    if (hasWindow) window = bestWindow(goal, stopBand, filterLags, dbToPower(goal.snrLossDb), onPass);
    const signalLags = unfilteredLags(goal, pulseOf(goal, window));
    if (hasFilter) filterLags = bestFilterLags(goal, stopBand, signalLags, limits, onPass);
    rounds++;
    const peakDb = stopBandPeakDb(stopBand, signalLags, filterLags);
    if (!(lastDb - peakDb >= SETTLED_DB)) break;
    lastDb = peakDb;
  }
  const taps = hasFilter ? minimumPhaseTaps(filterLags) : filterLags;
  return {
    design: { subcarriers: goal.subcarriers, window: [...window], taps: [...taps] },
    metrics: measureWindowFilter(goal, window, taps),
    rounds,
  };
}

function requireSensible(goal: WindowFilterGoal): void {
  const { fftSize, subcarriers, prefixSamples, guardSubcarriers, taps } = goal;
  requireInteger('the FFT size', fftSize, 4, MAX_DESIGN_FFT_SIZE);
  requireInteger('the number of subcarriers', subcarriers, 1, fftSize);
  requireInteger('the length of the prefix', prefixSamples, 0, fftSize);
  requireInteger('the number of taps', taps, 1, MAX_DESIGN_TAPS);
  requireInRange('the guard', guardSubcarriers, 0, fftSize);
  requireInRange('the ripple in dB', goal.rippleDb, ...RIPPLE_RANGE_DB);
  requireInRange('the SNR loss in dB', goal.snrLossDb, 0, MAX_SNR_LOSS_DB);
  if (taps - 1 > prefixSamples) {
    throw new InputError(
      `${taps} taps outlast a prefix of ${prefixSamples}; use at most ${prefixSamples + 1}`,
    );
  }
  if (subcarriers + 2 * guardSubcarriers + 1 >= fftSize) {
    throw new InputError(
      `${subcarriers} subcarriers and a guard of ${guardSubcarriers} leave no stop band in an FFT of ${fftSize}`,
    );
  }
}
