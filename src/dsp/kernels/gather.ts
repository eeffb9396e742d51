// output[i] = source[indices[i]]. An index past the end reads the last value.
import { defineKernel, requireLength } from '../../native/kernel.js';
import { complexCount } from '../complex.js';

type Gather = (source: Float32Array, indices: Uint32Array, output: Float32Array) => void;

function defineGather(kind: string, floats: number): Gather {
  const kernel = defineKernel(
    `void wl_gather_${kind}(const float *source, int last_index, const uint32_t *indices, float *output, int count)`,
    (
      source: Float32Array,
      lastIndex: number,
      indices: Uint32Array,
      output: Float32Array,
      count: number,
    ): void => {
      for (let i = 0; i < count; i++) {
        const from = floats * Math.min(indices[i], lastIndex);
        for (let part = 0; part < floats; part++) output[floats * i + part] = source[from + part];
      }
    },
  );
  return (source, indices, output) => {
    requireLength('source', source, Math.max(floats, source.length));
    requireLength('output', output, floats * indices.length);
    kernel.run(source, Math.floor(source.length / floats) - 1, indices, output, indices.length);
  };
}

export const gatherReal: Gather = defineGather('real', 1);
export const gatherComplex: Gather = defineGather('complex', 2);

const scatterComplexKernel = defineKernel(
  'void wl_scatter_complex(const float *source, const uint32_t *indices, float *output, int last_index, int count)',
  (
    source: Float32Array,
    indices: Uint32Array,
    output: Float32Array,
    lastIndex: number,
    count: number,
  ): void => {
    for (let i = 0; i < count; i++) {
      const index = Math.min(indices[i], lastIndex);
      output[2 * index] = source[2 * i];
      output[2 * index + 1] = source[2 * i + 1];
    }
  },
);

/** The converse: output[indices[i]] = source[i]. */
export function scatterComplex(source: Float32Array, indices: Uint32Array, output: Float32Array): void {
  requireLength('source', source, 2 * indices.length);
  requireLength('output', output, Math.max(2, output.length));
  scatterComplexKernel.run(source, indices, output, complexCount(output) - 1, indices.length);
}
