import { expect, test } from 'vitest';
import { BatchFft } from '../../src/dsp/fft/batch-fft.js';
import { expectTwinsAgree } from '../helpers/kernels.js';
import { gaussianFloats } from '../helpers/signals.js';

test.each([1, 2, 3, 8, 30, 31, 37, 64, 77, 360])('rows and columns of %i match fft.js', (size) => {
  for (const lines of [1, 3, 8, 43]) {
    for (const side of ['rows', 'columns'] as const) {
      for (const direction of ['forward', 'inverse'] as const) {
        expectTwinsAgree(() => {
          const values = Float64Array.from(gaussianFloats(2 * size * lines, size));
          new BatchFft(size)[side](values, direction, 0.5);
          return values;
        }, 1e-12);
      }
    }
  }
});

test('a ragged matrix is refused', () => {
  expect(() => new BatchFft(4).rows(new Float64Array(10), 'forward')).toThrow(RangeError);
});
