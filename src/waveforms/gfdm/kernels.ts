import { allocateComplex } from '../../dsp/complex.js';
import { planLaneDft } from '../../dsp/fft/lane-plan.js';
import { activeKernelLibrary, defineKernel, requireLength } from '../../native/kernel.js';
import type { Pulse } from './pulse.js';

/** Those of the widest instruction set. */
const MAX_LANES = 16;

/**
 * Binds a kernel of `gfdm.cpp` and gives it its first five arguments, which `parameters` leaves out. Without native
 * kernels the result is undefined, and the caller's own steps on grids, which are the kernel's twin, take its place.
 */
export function bindGfdmKernel<Rest extends unknown[]>(
  name: string,
  parameters: string,
  { lattice, firstRow, rows }: Pulse,
): ((...rest: Rest) => void) | undefined {
  const kernel = activeKernelLibrary().bind?.(
    `void ${name}(const int32_t *shape, const int32_t *plan_k, const int32_t *plan_m, const float *roots,
                  float *work, ${parameters})`,
  ) as ((...values: unknown[]) => void) | undefined;
  if (!kernel) return undefined;
  const { K, M, subcarriers, firstSubsymbol, usedSubsymbols, prefixSamples, rampSamples } = lattice;
  const shape = [
    subcarriers.length,
    firstSubsymbol,
    usedSubsymbols,
    firstRow,
    rows,
    prefixSamples,
    rampSamples,
  ];
  const [alongK, alongM] = [K, M].map(planLaneDft);
  // A column, the spare vectors, one tile, and the tiles of the whole block.
  const vectors = M + MAX_LANES + Math.max(K, M) + K + K * Math.ceil(M / MAX_LANES);
  return kernel.bind(
    undefined,
    Int32Array.from([...shape, ...subcarriers]),
    alongK.steps,
    alongM.steps,
    Float32Array.from([...alongK.roots, ...alongM.roots]),
    allocateComplex(MAX_LANES * vectors),
  );
}

const wienerKernel = defineKernel(
  'void wl_wiener_weights(const float *inverse_gains, const float *snrs, float *weights, float *errors, int count)',
  (
    inverseGains: Float32Array,
    snrs: Float32Array,
    weights: Float32Array,
    errors: Float32Array,
    count: number,
  ): void => {
    for (let bin = 0; bin < count; bin++) {
      const error = (errors[bin] = 1 / (1 + snrs[bin]));
      weights[2 * bin] = inverseGains[2 * bin] * (1 - error);
      weights[2 * bin + 1] = inverseGains[2 * bin + 1] * (1 - error);
    }
  },
);

/** For each bin of `errors`, the weight that leaves the least mean square error, and that error. */
export function wienerWeights(
  inverseGains: Float32Array,
  snrs: Float32Array,
  weights: Float32Array,
  errors: Float32Array,
): void {
  requireLength('inverseGains', inverseGains, 2 * errors.length);
  requireLength('snrs', snrs, errors.length);
  requireLength('weights', weights, 2 * errors.length);
  wienerKernel.run(inverseGains, snrs, weights, errors, errors.length);
}
