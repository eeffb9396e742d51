// A window starts with time 0, then has the later times, and then the earlier ones.
import { requireChoice, requireList, wrongArgument } from '../../support/arguments.js';
import { requireInteger } from '../../support/errors.js';
import * as canonical from '../../transforms/gabor/canonical.js';
import * as duality from '../../transforms/gabor/duality.js';
import { GaborFrame, type Canonical, type FrameBounds } from '../../transforms/gabor/frame.js';
import { MAX_DESIGN_LENGTH } from '../../transforms/gabor/window-pair.js';
import * as windows from '../../transforms/gabor/windows.js';
import { checkLattice, checkRectangular, skewRouteOf, type Lattice } from './lattice.js';
import { requireWindow } from './values.js';

export type { FirWindowName } from '../../transforms/gabor/windows.js';

const KINDS: readonly Canonical[] = ['dual', 'tight'];
const MAX_JOINT_WINDOWS = 64;

/** LTFAT's `firwin`. It peaks at 1. */
export function firWindow(name: windows.FirWindowName, length: number): Float64Array {
  requireChoice('name', name, windows.FIR_WINDOW_NAMES);
  return windows.firWindow(name, length);
}

/** LTFAT's `pgauss`, of unit norm. A `ratio` of hop · channels / length matches a lattice. */
export function periodicGaussian(length: number, ratio: number): Float64Array {
  if (typeof ratio !== 'number') throw wrongArgument('ratio', 'a number', ratio);
  return windows.periodicGaussian(length, ratio);
}

/** LTFAT's `gabdual` and `gabtight`, at the full length. Where the system is no frame, they hold on its span. */
export function canonicalWindow(
  kind: Canonical,
  window: Float64Array,
  lattice: Lattice,
  length: number,
): Float64Array {
  requireChoice('kind', kind, KINDS);
  requireWindow('window', window);
  const checked = checkLattice(lattice);
  const route = skewRouteOf(checked, length, window);
  return route?.canonicalWindow(kind, window) ?? canonical.canonicalWindow(kind, window, checked, length);
}

/** One for each of several windows that are used together. The syntheses with these duals add up to the signal. */
export function jointCanonicalWindows(
  kind: Canonical,
  windowList: readonly Float64Array[],
  lattice: Lattice,
  length: number,
): Float64Array[] {
  requireChoice('kind', kind, KINDS);
  requireList('windows', windowList, 1, MAX_JOINT_WINDOWS);
  for (const [i, window] of windowList.entries()) requireWindow(`window ${i}`, window);
  const checked = checkRectangular(lattice, 'jointCanonicalWindows');
  return new GaborFrame(windowList, checked, length).canonicalWindows(kind);
}

export function frameBounds(window: Float64Array, lattice: Lattice, length: number): FrameBounds {
  requireWindow('window', window);
  const checked = checkLattice(lattice);
  const route = skewRouteOf(checked, length, window);
  return route?.frameBounds(window) ?? canonical.frameBounds(window, checked, length);
}

/** About the relative error of a round trip on an endless stream, by the Wexler-Raz conditions. */
export function dualityError(window: Float64Array, dual: Float64Array, lattice: Lattice): number {
  requireWindow('window', window);
  requireWindow('dual', dual);
  // The work grows with the square of the length.
  requireInteger('the length of each window', Math.max(window.length, dual.length) / 2, 1, MAX_DESIGN_LENGTH);
  return duality.dualityError(window, dual, checkRectangular(lattice, 'dualityError'));
}
