import { activeKernelLibrary, defineKernel, requireLength } from '../../native/kernel.js';
import { allocateAligned } from '../../native/memory.js';
import { createFft64, type FftDirection } from './index.js';

/** The kernel's work space is 640 bytes for each value of a line. */
const LARGEST_KERNEL_SIZE = 1 << 16;
const WORK_DOUBLES_PER_VALUE = 80;
const LARGEST_RADIX = 31;

type LineTransform = (
  values: Float64Array,
  lines: number,
  step: number,
  lineStep: number,
  inverse: boolean,
  gain: number,
) => void;

/** Unnormalised float64 DFTs of all the rows or all the columns of a matrix, which lies by rows. In place. */
export class BatchFft {
  private readonly transform: LineTransform;

  constructor(readonly size: number) {
    this.transform = activeKernelLibrary().bind && fitsKernel(size) ? byKernel(size) : lineByLine(size);
  }

  /** The matrix has `size` columns. */
  rows(values: Float64Array, direction: FftDirection, gain: number = 1): void {
    this.transform(values, this.linesOf(values), 1, this.size, direction === 'inverse', gain);
  }

  /** The matrix has `size` rows. */
  columns(values: Float64Array, direction: FftDirection, gain: number = 1): void {
    const lines = this.linesOf(values);
    this.transform(values, lines, lines, 1, direction === 'inverse', gain);
  }

  private linesOf(values: Float64Array): number {
    const lines = Math.ceil(values.length / (2 * this.size));
    requireLength('the matrix', values, 2 * this.size * lines);
    return lines;
  }
}

const batchKernel = defineKernel(
  `void wl_batch_fft(int size, const double *roots, double *work, double *values, int lines, int step,
                     int line_step, bool inverse, double gain)`,
  (size: number, _roots: Float64Array, _work: Float64Array, ...rest: Parameters<LineTransform>): void =>
    lineByLine(size)(...rest),
);

function byKernel(size: number): LineTransform {
  const roots = new Float64Array(2 * size);
  for (let i = 0; i < size; i++) {
    roots[2 * i] = Math.cos((2 * Math.PI * i) / size);
    roots[2 * i + 1] = -Math.sin((2 * Math.PI * i) / size);
  }
  const work = allocateAligned(Float64Array, WORK_DOUBLES_PER_VALUE * size);
  return (...rest) => batchKernel.run(size, roots, work, ...rest);
}

function fitsKernel(size: number): boolean {
  if (!(size >= 1 && size <= LARGEST_KERNEL_SIZE)) return false;
  let rest = size;
  for (let radix = 2; radix <= LARGEST_RADIX; radix++) while (rest % radix === 0) rest /= radix;
  return rest === 1;
}

function lineByLine(size: number): LineTransform {
  const fft = createFft64(size, 'forward');
  const line = new Float64Array(2 * size);
  return (values, lines, step, lineStep, inverse, gain) => {
    const sign = inverse ? -1 : 1;
    for (let k = 0; k < lines; k++) {
      for (let i = 0, at = 2 * k * lineStep; i < size; i++, at += 2 * step) {
        line[2 * i] = values[at];
        line[2 * i + 1] = sign * values[at + 1];
      }
      fft.run(line, line);
      for (let i = 0, at = 2 * k * lineStep; i < size; i++, at += 2 * step) {
        values[at] = gain * line[2 * i];
        values[at + 1] = sign * gain * line[2 * i + 1];
      }
    }
  };
}
