// The finite transforms, in float64. src/library/gabor.ts has the part that is public.
export { canonicalWindow, frameBounds, painlessWindow, streamBounds } from './canonical.js';
export { constantQFilters, filterFrame, type ConstantQScale, type Filter } from './constant-q.js';
export { dualityError } from './duality.js';
export { GaborFrame, type Canonical, type FrameBounds } from './frame.js';
export { invertIteratively } from './iterative.js';
export { coefficientCount, fittingLength, type GaborTransform, type Lattice } from './lattice.js';
export { inverseMultiwindowDgt, multiwindowDgt } from './multiwindow.js';
export { MultiwindowRoute, type SkewLattice, type SkewRoute } from './nonseparable.js';
export { NonstationaryFrame, type Segment } from './nonstationary.js';
export { ShearRoute } from './shear.js';
export { SlicedTransform } from './sliced.js';
export { createGaborTransform, dgt, inverseDgt, lockPhase, realDgt, type Method } from './transform.js';
export {
  FIR_WINDOW_NAMES,
  firWindow,
  periodicGaussian,
  resizeWindow,
  type FirWindowName,
} from './windows.js';
