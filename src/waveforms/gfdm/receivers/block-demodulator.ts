import { allocateComplex, complexCount } from '../../../dsp/complex.js';
import { requireLength } from '../../../native/kernel.js';
import type { ColumnFilter } from '../column-filter.js';
import {
  allocateGrid,
  copyValue,
  multiplyAt,
  multiplyGrid,
  transformAlongK,
  transformAlongM,
} from '../grid.js';
import { bindGfdmKernel } from '../kernels.js';
import type { Pulse } from '../pulse.js';

/** With more taps than this, two transforms along k cost less than a convolution. */
const MOST_TAPS = 6;

type Demodulation = (taps: number, bins: Float32Array, blocks: number, symbols: Float32Array) => void;

/** Bins to symbols, by the one structure that all of the receivers share (Chen, Su and Huang, Fig. 4). */
export class BlockDemodulator {
  /** What each bin is multiplied by. */
  readonly weights: Float32Array;
  /** What each active subcarrier's symbols are multiplied by, after an unnormalised inverse DFT. */
  readonly scales: Float32Array;
  private readonly shifts = new Int32Array(MOST_TAPS);
  private readonly filterRows: Float32Array;
  private readonly run: Demodulation;
  private taps = 0;

  /** `loadFilter` must follow every change to `filter`. */
  constructor(
    private readonly pulse: Pulse,
    private readonly filter: ColumnFilter,
  ) {
    this.weights = allocateComplex(pulse.binCount);
    this.scales = new Float32Array(pulse.lattice.subcarriers.length);
    this.filterRows = allocateComplex(pulse.lattice.size);
    this.run = this.fusedDemodulation() ?? this.plainDemodulation();
    this.loadFilter();
  }

  loadFilter(): void {
    const { filter, filterRows } = this;
    this.taps = filter.shifts.length <= MOST_TAPS ? filter.shifts.length : 0;
    if (this.taps > 0) {
      this.shifts.set(filter.shifts);
      filter.packTaps(filterRows);
    } else {
      for (let i = 0; i < filterRows.length; i++) filterRows[i] = filter.response[i] / this.pulse.lattice.K;
    }
  }

  demodulate(bins: Float32Array, symbols: Float32Array): void {
    const blocks = Math.floor(complexCount(bins) / this.pulse.binCount);
    requireLength('symbols', symbols, 2 * blocks * this.pulse.lattice.symbolsPerBlock);
    this.run(this.taps, bins, blocks, symbols);
  }

  private plainDemodulation(): Demodulation {
    const { pulse, weights, scales, filter, filterRows } = this;
    const { lattice, binCount } = pulse;
    const { M, subcarriers, firstSubsymbol, symbolsPerBlock } = lattice;
    const [forwardK, inverseK] = [transformAlongK(lattice, 'forward'), transformAlongK(lattice, 'inverse')];
    const inverseM = transformAlongM(lattice, 'inverse');
    const [weighed, grid] = [allocateGrid(lattice), allocateGrid(lattice)];
    return (taps, bins, blocks, symbols) => {
      for (let block = 0; block < blocks; block++) {
        for (let bin = 0; bin < binCount; bin++) {
          copyValue(bins, block * binCount + bin, weighed, pulse.binPlaces[bin]);
          multiplyAt(weighed, pulse.binPlaces[bin], weights[2 * bin], weights[2 * bin + 1]);
        }
        if (taps > 0) {
          filter.convolve(weighed, grid);
        } else {
          grid.set(weighed);
          inverseK(grid);
          multiplyGrid(grid, filterRows);
          forwardK(grid);
        }
        inverseM(grid);
        for (let i = 0, to = block * symbolsPerBlock; i < symbolsPerBlock; i++, to++) {
          const [subcarrier, m] = [
            i % subcarriers.length,
            firstSubsymbol + Math.floor(i / subcarriers.length),
          ];
          copyValue(grid, subcarriers[subcarrier] * M + m, symbols, to);
          multiplyAt(symbols, to, scales[subcarrier], 0);
        }
      }
    };
  }

  /** The same in one native call. */
  private fusedDemodulation(): Demodulation | undefined {
    return bindGfdmKernel(
      'wl_demodulate_gfdm',
      `const float *weights, const float *scales, const int32_t *shifts, const float *filter_rows, int taps,
       const float *bins, int blocks, float *symbols`,
      this.pulse,
    )?.bind(undefined, this.weights, this.scales, this.shifts, this.filterRows);
  }
}
