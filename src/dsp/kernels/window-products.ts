import { defineKernel, requireLength } from '../../native/kernel.js';
import { allocateComplex, complexCount } from '../complex.js';
import { requireWhole } from './checks.js';

const productsKernel = defineKernel(
  `void wl_window_products(const float *samples, int first, int hop, int windows, const float *rows,
                           int row_count, int length, float *output)`,
  (
    samples: Float32Array,
    first: number,
    hop: number,
    windows: number,
    rows: Float32Array,
    rowCount: number,
    length: number,
    output: Float32Array,
  ): void => {
    for (let out = 0; out < windows * rowCount; out++) {
      let real = 0;
      let imaginary = 0;
      let at = 2 * (first + hop * Math.floor(out / rowCount));
      for (let i = 2 * length * (out % rowCount), end = i + 2 * length; i < end; i += 2, at += 2) {
        real += samples[at] * rows[i] - samples[at + 1] * rows[i + 1];
        imaginary += samples[at] * rows[i + 1] + samples[at + 1] * rows[i];
      }
      output[2 * out] = real;
      output[2 * out + 1] = imaginary;
    }
  },
);

/** A few filters, evaluated only where they are wanted. */
export class WindowProducts {
  /** The filters' complex weights, row after row, for the caller to fill. */
  readonly rows: Float32Array;
  /** For each window in turn, the sum of its products with each row. */
  readonly output: Float32Array;

  constructor(
    private readonly rowCount: number,
    private readonly length: number,
    private readonly windows: number = 1,
    private readonly hop: number = 0,
  ) {
    for (const count of [rowCount, length, windows]) requireWhole('a count', count, 1, 1 << 14);
    requireWhole('hop', hop, 0, 1 << 14);
    this.rows = allocateComplex(rowCount * length);
    this.output = allocateComplex(rowCount * windows);
  }

  run(samples: Float32Array, first: number): void {
    const { rowCount, length, windows, hop } = this;
    requireWhole('first', first, 0, complexCount(samples));
    requireLength('samples', samples, 2 * (first + (windows - 1) * hop + length));
    productsKernel.run(samples, first, hop, windows, this.rows, rowCount, length, this.output);
  }
}
