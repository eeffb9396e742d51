import { modulo } from '../../../support/integers.js';
import { ColumnFilter } from '../column-filter.js';
import type { Receiver } from '../equaliser.js';
import { powerAt } from '../grid.js';
import { wienerWeights } from '../kernels.js';
import type { Pulse } from '../pulse.js';
import { BlockDemodulator } from './block-demodulator.js';

/**
 * The MMSE receiver of a constant-magnitude pulse (Chen, Su and Huang, equation 31): a Wiener weight on each bin, and
 * then the matched filter. It is exact in any channel, and adapts to a new one in a single pass over the bins.
 */
export class UnitaryMmseReceiver implements Receiver {
  readonly biases: Float64Array;
  readonly variances: Float64Array;
  readonly demodulator: BlockDemodulator;
  /** For each shift of the pulse, the power of its taps, and the first bin that each subcarrier reaches by it. */
  private readonly reaches: readonly { readonly powers: Float64Array; readonly firstBins: Int32Array }[];
  private readonly binErrors: Float32Array;

  constructor(pulse: Pulse) {
    const { lattice, filter, firstRow } = pulse;
    const { K, M, subcarriers } = lattice;
    const matched = new ColumnFilter(lattice);
    matched.response.set(filter.response.map((value, i) => (i % 2 ? -value : value)));
    this.demodulator = new BlockDemodulator(pulse, matched.update());
    this.biases = new Float64Array(subcarriers.length);
    this.variances = new Float64Array(subcarriers.length);
    this.binErrors = new Float32Array(pulse.binCount);
    this.reaches = filter.shifts.map((shift) => ({
      powers: Float64Array.from({ length: M }, (_, m) => powerAt(filter.taps, shift * M + m) / M),
      firstBins: subcarriers.map((k) => modulo(k + shift - firstRow, K) * M),
    }));
  }

  adapt(inverseGains: Float32Array, snrs: Float32Array): void {
    const { binErrors, biases, variances } = this;
    wienerWeights(inverseGains, snrs, this.demodulator.weights, binErrors);
    for (let i = 0; i < biases.length; i++) {
      let error = 0;
      for (const { powers, firstBins } of this.reaches) {
        for (let m = 0, bin = firstBins[i]; m < powers.length; m++, bin++)
          error += powers[m] * binErrors[bin];
      }
      biases[i] = 1 - error;
      variances[i] = error * (1 - error);
    }
  }

  receive(bins: Float32Array, symbols: Float32Array): void {
    this.demodulator.demodulate(bins, symbols);
  }
}
