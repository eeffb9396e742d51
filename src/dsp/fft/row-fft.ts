import { allocateComplex, complexView } from '../complex.js';
import { activeKernelLibrary, requireLength } from '../../native/kernel.js';
import { createFft, type FftDirection } from './index.js';

type Bind = NonNullable<ReturnType<typeof activeKernelLibrary>['bind']>;
type Native = (...values: (number | Float32Array)[]) => void;
type RowTransform = (input: Float32Array, output: Float32Array, rows: number) => void;

/** The kernels take whole groups of rows, and whole vectors of each, for the widest instruction set. */
export const WIDEST_LANES = 16;
const VECTOR_SAMPLES = 8;
export const LANE_FFT_SIZES = [16, 32, 64, 128];
/** Up to here, the plain DFT costs less than the call of an FFT. */
const LARGEST_MATRIX_SIZE = 64;

/**
 * The DFT of each of a batch of rows. A call for each would cost more than a short transform does, so those have
 * kernels for the whole batch, whose twin is `createFft` row by row.
 */
export class RowFft {
  /** In complex values. */
  readonly stride: number;
  readonly input: Float32Array;
  readonly output: Float32Array;
  private readonly transform: RowTransform;

  constructor(size: number, direction: FftDirection, maxRows: number) {
    const { bind } = activeKernelLibrary();
    const bindKernel = LANE_FFT_SIZES.includes(size)
      ? bindLaneFft
      : size <= LARGEST_MATRIX_SIZE && bindMatrix;
    const rows = bindKernel ? WIDEST_LANES * Math.ceil(maxRows / WIDEST_LANES) : maxRows;
    this.stride = strideOf(size);
    this.input = allocateComplex(rows * this.stride);
    this.output = allocateComplex(rows * this.stride);
    this.transform =
      bind && bindKernel ? bindKernel(bind, size, direction) : this.rowByRow(size, direction, rows);
  }

  run(rows: number): void {
    requireLength('the input', this.input, 2 * rows * this.stride);
    this.transform(this.input, this.output, rows);
  }

  private rowByRow(size: number, direction: FftDirection, maxRows: number): RowTransform {
    const fft = createFft(size, direction);
    const [inputs, outputs] = [this.input, this.output].map((values) =>
      Array.from({ length: maxRows }, (_, row) => complexView(values, row * this.stride, size)),
    );
    return (_input, _output, rows) => {
      for (let row = 0; row < rows; row++) fft.run(inputs[row], outputs[row]);
    };
  }
}

function strideOf(size: number): number {
  return VECTOR_SAMPLES * Math.ceil(size / VECTOR_SAMPLES);
}

/** The twiddles and the work space of a kernel that puts one transform in each lane. */
export function laneFftTables(bind: Bind, size: number): [Float32Array, Float32Array] {
  const twiddles = allocateComplex(WIDEST_LANES * size);
  (bind('void wl_prepare_row_fft(int size, float *twiddles)') as Native)(size, twiddles);
  return [twiddles, allocateComplex(2 * WIDEST_LANES * size)];
}

function bindLaneFft(bind: Bind, size: number, direction: FftDirection): RowTransform {
  const kernel = bind(
    'void wl_row_fft(int size, int inverse, const float *twiddles, float *work, const float *input, float *output, int rows)',
  ) as Native;
  return kernel.bind(undefined, size, Number(direction === 'inverse'), ...laneFftTables(bind, size));
}

function bindMatrix(bind: Bind, size: number, direction: FftDirection): RowTransform {
  const kernel = bind(
    'void wl_row_matrix(int floats, int stride, const float *matrix, const float *input, float *output, int rows)',
  ) as Native;
  const rowFloats = 2 * strideOf(size);
  const matrix = allocateComplex(size * rowFloats);
  for (let n = 0; n < size; n++) {
    for (let k = 0; k < size; k++) {
      const angle = ((direction === 'inverse' ? 2 : -2) * Math.PI * n * k) / size;
      // What the real part of value n adds to bin k, and then what its imaginary part adds.
      matrix.set([Math.cos(angle), Math.sin(angle)], 2 * n * rowFloats + 2 * k);
      matrix.set([-Math.sin(angle), Math.cos(angle)], (2 * n + 1) * rowFloats + 2 * k);
    }
  }
  return kernel.bind(undefined, 2 * size, rowFloats, matrix);
}
