// The entry point `waveloom/gabor` (docs/gabor.md).
export type { FrameBounds } from '../transforms/gabor/frame.js';
export type { Segment } from '../transforms/gabor/nonstationary.js';
export { createConstantQ, createNonstationaryFrame, createSlicedConstantQ } from './gabor/adaptive.js';
export type { ConstantQ, ConstantQScale, NonstationaryFrame, SlicedConstantQ } from './gabor/adaptive.js';
export { fittingLength, type Lattice } from './gabor/lattice.js';
export { createGaborTransform, dgt, inverseDgt, lockPhase, realDgt } from './gabor/transform.js';
export type { GaborTransform } from './gabor/transform.js';
export { canonicalWindow, dualityError, firWindow, frameBounds } from './gabor/windows.js';
export { jointCanonicalWindows, periodicGaussian, type FirWindowName } from './gabor/windows.js';
