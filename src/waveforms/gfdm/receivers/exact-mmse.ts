import { BandMatrix } from '../../../dsp/band-matrix.js';
import { allocateComplex, complexCount, complexView } from '../../../dsp/complex.js';
import { multiplyComplex } from '../../../dsp/kernels/arithmetic.js';
import { ColumnFilter } from '../column-filter.js';
import type { Receiver } from '../equaliser.js';
import { allocateGrid, copyValue, multiplyAt } from '../grid.js';
import type { Pulse } from '../pulse.js';
import { BlockDemodulator } from './block-demodulator.js';

/**
 * The MMSE receiver for any pulse in any channel. The block's K·M equations fall apart into one system for each
 * column, whose unknowns are the active subcarriers, and which is banded since a pulse reaches only its neighbours.
 */
export class ExactMmseReceiver implements Receiver {
  readonly biases: Float64Array;
  readonly variances: Float64Array;
  /** Does what is left after the systems are solved: the inverse DFT along m. */
  readonly demodulator: BlockDemodulator;
  /** For each subcarrier of the grid, its unknown, or −1. */
  private readonly unknowns: Int32Array;
  private readonly systems: readonly BandMatrix[];
  private readonly snrs: Float64Array;
  private readonly inverseGains: Float32Array;
  private readonly values: Float64Array;
  private readonly grid: Float64Array;
  private readonly bins: Float32Array;

  constructor(private readonly pulse: Pulse) {
    const { lattice, binCount } = pulse;
    const count = lattice.subcarriers.length;
    this.biases = new Float64Array(count);
    this.variances = new Float64Array(count);
    this.values = new Float64Array(2 * count);
    // Taking the subcarriers from both ends in turn keeps the matrix banded where the spectrum wraps round.
    this.unknowns = new Int32Array(lattice.K).fill(-1);
    lattice.subcarriers.forEach((k, i) => (this.unknowns[k] = Math.min(2 * i, 2 * (count - i) - 1)));
    let reach = 0;
    for (let m = 0; m < lattice.M; m++) {
      this.forEachOverlap(m, (row, column) => (reach = Math.max(reach, row - column)));
    }
    this.systems = Array.from({ length: lattice.M }, () => new BandMatrix(count, reach));
    this.snrs = new Float64Array(lattice.size);
    this.grid = allocateGrid(lattice);
    this.inverseGains = allocateComplex(binCount);
    this.bins = allocateComplex(binCount);

    const identity = new ColumnFilter(lattice);
    for (let i = 0; i < lattice.size; i++) identity.response[2 * i] = 1;
    this.demodulator = new BlockDemodulator(pulse, identity.update());
    for (let bin = 0; bin < binCount; bin++) this.demodulator.weights[2 * bin] = 1;
  }

  adapt(inverseGains: Float32Array, binSnrs: Float32Array): void {
    const { biases, variances, values, unknowns, snrs } = this;
    const { M, subcarriers } = this.pulse.lattice;
    const { taps } = this.pulse.filter;
    this.inverseGains.set(inverseGains);
    this.pulse.placeSnrs(binSnrs, snrs);
    const meanSquareErrors = variances.fill(0);
    this.systems.forEach((system, m) => {
      system.reset(1);
      this.forEachOverlap(m, (row, column, bin, a, b) => {
        const real = taps[2 * a] * taps[2 * b] + taps[2 * a + 1] * taps[2 * b + 1];
        const imaginary = taps[2 * a] * taps[2 * b + 1] - taps[2 * a + 1] * taps[2 * b];
        system.add(row, column, snrs[bin] * real, snrs[bin] * imaginary);
      });
      system.factor();
      system.inverseDiagonal(values);
      subcarriers.forEach((k, i) => (meanSquareErrors[i] += values[unknowns[k]] / M));
    });
    meanSquareErrors.forEach((error, i) => {
      biases[i] = 1 - error;
      variances[i] = error * (1 - error);
    });
  }

  receive(bins: Float32Array, symbols: Float32Array): void {
    const { pulse, grid, snrs } = this;
    const { binCount, lattice } = pulse;
    for (let block = 0; (block + 1) * binCount <= complexCount(bins); block++) {
      multiplyComplex(complexView(bins, block * binCount, binCount), this.inverseGains, this.bins);
      for (let bin = 0; bin < binCount; bin++) {
        const place = pulse.binPlaces[bin];
        copyValue(this.bins, bin, grid, place);
        multiplyAt(grid, place, snrs[place], 0);
      }
      for (let m = 0; m < lattice.M; m++) this.solveColumn(m);
      this.demodulator.demodulate(this.bins, symbols.subarray(2 * block * lattice.symbolsPerBlock));
    }
  }

  /** From `grid`, through the matched filter and the system, to the subcarriers' own rows of `bins`. */
  private solveColumn(m: number): void {
    const { grid, unknowns } = this;
    const { lattice, filter, firstRow } = this.pulse;
    const { M, subcarriers, subcarrierNumbers } = lattice;
    const values = this.values.fill(0);
    for (const shift of this.pulse.columnShifts[m]) {
      const [real, imaginary] = [filter.taps[2 * (shift * M + m)], filter.taps[2 * (shift * M + m) + 1]];
      for (let i = 0; i < subcarriers.length; i++) {
        const from = 2 * (lattice.wrap(subcarriers[i] + shift) * M + m);
        const to = 2 * unknowns[subcarriers[i]];
        values[to] += real * grid[from] + imaginary * grid[from + 1];
        values[to + 1] += real * grid[from + 1] - imaginary * grid[from];
      }
    }
    this.systems[m].solve(values);
    for (let i = 0; i < subcarriers.length; i++) {
      copyValue(values, unknowns[subcarriers[i]], this.bins, (subcarrierNumbers[i] - firstRow) * M + m);
    }
  }

  /** Visits every bin of column m that two unknowns both reach, with the taps by which they do. */
  private forEachOverlap(
    m: number,
    visit: (row: number, column: number, bin: number, rowTap: number, columnTap: number) => void,
  ): void {
    const { lattice, columnShifts } = this.pulse;
    const { M, subcarriers } = lattice;
    const shifts = columnShifts[m];
    for (const k of subcarriers) {
      for (const shift of shifts) {
        const binRow = lattice.wrap(k + shift);
        for (const other of shifts) {
          const column = this.unknowns[lattice.wrap(binRow - other)];
          if (column >= 0) visit(this.unknowns[k], column, binRow * M + m, shift * M + m, other * M + m);
        }
      }
    }
  }
}
