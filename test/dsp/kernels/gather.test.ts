import { test } from 'vitest';
import { gatherComplex, gatherReal } from '../../../src/dsp/kernels/gather.js';
import { AWKWARD_LENGTHS, expectTwinsAgree } from '../../helpers/kernels.js';
import { gaussianFloats } from '../../helpers/signals.js';

// Indices that lie close together take a path of their own, whose edges these steps straddle.
test.each([-1, 0, 1, 12 / 11, 2, 2.1, 2.2, 2.3])(
  'indices that rise by %d are gathered, up to and past the end',
  (step) => {
    const source = gaussianFloats(2 * 150, 1);
    for (const count of AWKWARD_LENGTHS) {
      const indices = Uint32Array.from({ length: count }, (_, i) => 37 + i * step);
      expectTwinsAgree(() => {
        const [reals, complexes] = [new Float32Array(count + 1), new Float32Array(2 * count + 1)];
        gatherReal(source.subarray(0, 150), indices, reals);
        gatherComplex(source.subarray(0, 200), indices, complexes);
        return [...reals, ...complexes];
      });
    }
  },
);
