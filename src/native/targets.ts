import type { NativeTarget } from './build.js';
import { instructionSetsOfArchitecture } from './instruction-sets.js';
import { CPU_PROBE, kernelTarget } from './kernel-library.js';
import { RADIO_SHIM } from './radio-shim.js';

/** With every instruction set, so that an image made on one processor also suits others. */
export function allTargets(): NativeTarget[] {
  return [CPU_PROBE, ...instructionSetsOfArchitecture().map(kernelTarget), RADIO_SHIM];
}
