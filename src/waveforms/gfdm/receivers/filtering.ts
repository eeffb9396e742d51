import { ColumnFilter } from '../column-filter.js';
import type { Receiver } from '../equaliser.js';
import type { Pulse } from '../pulse.js';
import { BlockDemodulator } from './block-demodulator.js';
import { ErrorAnalysis } from './symbol-errors.js';
import { prepareReceiver, type Adaptation, type ReceiverName, type ReceiverWeights } from './weights.js';

/** Runs any of the receivers that weigh each bin and then filter along k. */
export class FilteringReceiver implements Receiver {
  readonly biases: Float64Array;
  readonly variances: Float64Array;
  readonly demodulator: BlockDemodulator;
  private readonly weights: ReceiverWeights;
  private readonly adaptWeights: Adaptation;
  private readonly errors: ErrorAnalysis;
  private readonly snrs: Float64Array;

  constructor(
    private readonly pulse: Pulse,
    name: Exclude<ReceiverName, 'exact-mmse'>,
  ) {
    this.weights = { shares: new Float64Array(pulse.lattice.size), filter: new ColumnFilter(pulse.lattice) };
    this.adaptWeights = prepareReceiver(name, pulse, this.weights);
    this.demodulator = new BlockDemodulator(pulse, this.weights.filter.update());
    this.errors = new ErrorAnalysis(pulse, this.weights);
    this.snrs = new Float64Array(pulse.lattice.size);
    this.biases = this.errors.biases;
    this.variances = this.errors.variances;
  }

  adapt(inverseGains: Float32Array, binSnrs: Float32Array): void {
    const { pulse, demodulator, snrs } = this;
    const { shares, filter } = this.weights;
    const [places, weights] = [pulse.binPlaces, demodulator.weights];
    pulse.placeSnrs(binSnrs, snrs);
    shares.set(pulse.occupied);
    if (this.adaptWeights(snrs)) {
      filter.update();
      demodulator.loadFilter();
    }
    for (let bin = 0; bin < places.length; bin++) {
      weights[2 * bin] = inverseGains[2 * bin] * shares[places[bin]];
      weights[2 * bin + 1] = inverseGains[2 * bin + 1] * shares[places[bin]];
    }
    this.errors.update(snrs);
  }

  receive(bins: Float32Array, symbols: Float32Array): void {
    this.demodulator.demodulate(bins, symbols);
  }
}
