import { allocateComplex, complexView } from '../../dsp/complex.js';
import { multiplyComplex } from '../../dsp/kernels/arithmetic.js';
import { invertChannel } from '../../dsp/kernels/equalisation.js';
import type { Equaliser, Pilots } from '../waveform.js';
import type { Pulse } from './pulse.js';
import type { BlockDemodulator } from './receivers/block-demodulator.js';
import { ExactMmseReceiver } from './receivers/exact-mmse.js';
import { FilteringReceiver } from './receivers/filtering.js';
import type { SymbolErrors } from './receivers/symbol-errors.js';
import { UnitaryMmseReceiver } from './receivers/unitary-mmse.js';
import type { ReceiverName } from './receivers/weights.js';

export interface Receiver extends SymbolErrors {
  /** The last step of `receive`. Its scales are left to the caller. */
  readonly demodulator: BlockDemodulator;
  /** Takes the reciprocal of each bin's gain, and its SNR. */
  adapt(inverseGains: Float32Array, snrs: Float32Array): void;
  receive(bins: Float32Array, symbols: Float32Array): void;
}

/** These keep a dead subcarrier and a noiseless one finite. */
const LEAST_BIAS = 1e-9;
const LEAST_VARIANCE = 1e-12;

/** For each symbol of a block, the bin at the centre of its subcarrier. */
export function centreBins({ lattice, firstRow }: Pulse): Uint32Array {
  const { M, subcarrierNumbers: numbers, symbolsPerBlock } = lattice;
  return Uint32Array.from(
    { length: symbolsPerBlock },
    (_, i) => (numbers[i % numbers.length] - firstRow) * M,
  );
}

function createReceiver(pulse: Pulse, name: ReceiverName): Receiver {
  if (name === 'exact-mmse') return new ExactMmseReceiver(pulse);
  return name === 'mmse' && pulse.unitary
    ? new UnitaryMmseReceiver(pulse)
    : new FilteringReceiver(pulse, name);
}

export class GfdmEqualiser implements Equaliser {
  readonly precisions: Float32Array;
  private readonly receiver: Receiver;
  private readonly centres: Uint32Array;
  private readonly gains: Float32Array;
  private readonly inverseGains: Float32Array;
  private readonly snrs: Float32Array;
  private readonly symbols: Float32Array;

  constructor(
    private readonly pulse: Pulse,
    name: ReceiverName,
  ) {
    const { lattice, binCount } = pulse;
    this.receiver = createReceiver(pulse, name);
    this.precisions = new Float32Array(lattice.symbolsPerBlock);
    this.centres = centreBins(pulse);
    this.gains = allocateComplex(binCount);
    this.inverseGains = allocateComplex(binCount);
    this.snrs = new Float32Array(binCount);
    this.symbols = allocateComplex(lattice.symbolsPerBlock);
  }

  /** For each active subcarrier, what its estimates were divided by to unbias them. */
  get biases(): Float64Array {
    return this.receiver.biases;
  }

  setChannel(gains: Float32Array, noisePowers: Float32Array): void {
    const { pulse, receiver, snrs, precisions } = this;
    this.gains.set(gains);
    invertChannel(gains, noisePowers, this.inverseGains, snrs);
    receiver.adapt(this.inverseGains, snrs);
    const { biases, variances, demodulator } = receiver;
    for (let i = 0; i < biases.length; i++) {
      demodulator.scales[i] = 1 / (Math.max(LEAST_BIAS, biases[i]) * Math.sqrt(pulse.lattice.M));
      precisions[i] =
        biases[i] ** 2 / Math.max(LEAST_VARIANCE * biases[i], LEAST_VARIANCE ** 2, variances[i]);
    }
    for (let i = biases.length; i < precisions.length; i += biases.length)
      precisions.copyWithin(i, 0, biases.length);
  }

  equalise(bins: Float32Array, symbols: Float32Array): void {
    this.receiver.receive(bins, symbols);
  }

  /** A pilot shows only once its block is equalised, which takes the present channel; what is left is the change. */
  observe(bins: Float32Array, { positions, inverses }: Pilots, gains: Float32Array): void {
    const { symbols, centres, gains: expected } = this;
    const { binCount } = this.pulse;
    for (let pilot = 0; pilot < positions.length;) {
      const block = Math.floor(positions[pilot] / centres.length);
      const first = block * centres.length;
      this.equalise(complexView(bins, block * binCount, binCount), symbols);
      for (; pilot < positions.length; pilot++) {
        const position = positions[pilot] - first;
        if (position < 0 || position >= centres.length) break;
        const real = symbols[2 * position];
        const imaginary = symbols[2 * position + 1];
        const at = 2 * centres[position];
        gains[2 * pilot] = real * expected[at] - imaginary * expected[at + 1];
        gains[2 * pilot + 1] = real * expected[at + 1] + imaginary * expected[at];
      }
    }
    multiplyComplex(inverses, gains, gains);
  }
}
