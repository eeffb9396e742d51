import { allocateComplex, complexCount, complexView } from '../../dsp/complex.js';
import { createFft, createFft64, type Fft } from '../../dsp/fft/index.js';
import { addScaled, multiplyComplex } from '../../dsp/kernels/arithmetic.js';
import { invertChannel } from '../../dsp/kernels/equalisation.js';
import { gatherComplex } from '../../dsp/kernels/gather.js';
import type { Equaliser, Pilots } from '../waveform.js';
import { ToeplitzInverse } from './toeplitz-inverse.js';

/**
 * Undoes the channel and then the window. The window mixes the symbols by the Toeplitz matrix A of its Fourier
 * coefficients, and also spills them beyond the band, so dividing by it in time would leave an error: A⁻¹ does not.
 *
 * A⁻¹ would hand the noise of a faded bin on to its neighbours. So each bin counts in full towards its own symbol,
 * but towards the others by its Wiener weight, which is 1 where there is no noise.
 */
export class WindowFilterEqualiser implements Equaliser {
  readonly precisions: Float32Array;
  private readonly unmix: ToeplitzInverse;
  private readonly spill: Spill;
  private readonly gains: Float32Array;
  /** What a bin is multiplied by on its way into A⁻¹, and on its way past it. */
  private readonly sharedWeights: Float32Array;
  private readonly ownWeights: Float32Array;
  private readonly sharedErrors: Float32Array;
  private readonly shared: Float32Array;
  private readonly own: Float32Array;
  private readonly pilotBins: Uint32Array;

  constructor(
    window: readonly number[],
    private readonly subcarriers: number,
  ) {
    this.unmix = new ToeplitzInverse(fourierCoefficients(window).subarray(0, 2 * subcarriers));
    this.spill = new Spill(window);
    this.precisions = new Float32Array(subcarriers);
    this.sharedErrors = new Float32Array(subcarriers);
    this.gains = allocateComplex(subcarriers);
    this.sharedWeights = allocateComplex(subcarriers);
    this.ownWeights = allocateComplex(subcarriers);
    this.shared = allocateComplex(subcarriers);
    this.own = allocateComplex(subcarriers);
    this.pilotBins = new Uint32Array(subcarriers);
  }

  setChannel(gains: Float32Array, noisePowers: Float32Array): void {
    const { precisions, sharedWeights, ownWeights, sharedErrors } = this;
    const { diagonal } = this.unmix;
    this.gains.set(gains);
    invertChannel(gains, noisePowers, sharedWeights, precisions);
    for (let bin = 0; bin < this.subcarriers; bin++) {
      const doubt = (sharedErrors[bin] = 1 / (1 + precisions[bin]));
      for (let i = 2 * bin; i < 2 * bin + 2; i++) {
        ownWeights[i] = sharedWeights[i] * doubt * diagonal[bin];
        sharedWeights[i] *= 1 - doubt;
      }
    }
    this.spill.spread(sharedErrors);
    for (let bin = 0; bin < this.subcarriers; bin++) {
      precisions[bin] /= diagonal[bin] ** 2 + precisions[bin] * sharedErrors[bin];
    }
  }

  equalise(bins: Float32Array, symbols: Float32Array): void {
    const { subcarriers, shared, own } = this;
    for (let first = 0; first + subcarriers <= complexCount(bins); first += subcarriers) {
      const blockSymbols = complexView(symbols, first, subcarriers);
      this.weigh(complexView(bins, first, subcarriers));
      this.unmix.apply(shared, blockSymbols);
      addScaled(own, 1, blockSymbols);
    }
  }

  /** A pilot shows only once it is unmixed, which takes the present channel; what is left is how that has changed. */
  observe(bins: Float32Array, { positions, inverses }: Pilots, gains: Float32Array): void {
    const { subcarriers, shared, own } = this;
    for (let pilot = 0; pilot < positions.length;) {
      const first = positions[pilot] - (positions[pilot] % subcarriers);
      const pilotBins = this.leadingBins(positions.subarray(pilot), first);
      const seen = complexView(gains, pilot, pilotBins.length);
      this.weigh(complexView(bins, first, subcarriers));
      this.unmix.applyRows(pilotBins, shared, seen);
      // The shared part is spent, so its buffer can hold what is gathered.
      const gathered = complexView(shared, 0, pilotBins.length);
      gatherComplex(own, pilotBins, gathered);
      addScaled(gathered, 1, seen);
      gatherComplex(this.gains, pilotBins, gathered);
      multiplyComplex(gathered, seen, seen);
      pilot += pilotBins.length;
    }
    multiplyComplex(inverses, gains, gains);
  }

  private weigh(bins: Float32Array): void {
    multiplyComplex(bins, this.sharedWeights, this.shared);
    multiplyComplex(bins, this.ownWeights, this.own);
  }

  /** The bins of the leading positions, for as long as they lie in the block that starts at `first`. */
  private leadingBins(positions: Uint32Array, first: number): Uint32Array {
    const { subcarriers, pilotBins } = this;
    let count = 0;
    for (; count < Math.min(subcarriers, positions.length); count++) {
      const bin = positions[count] - first;
      if (bin < 0 || bin >= subcarriers) break;
      pilotBins[count] = bin;
    }
    return pilotBins.subarray(0, count);
  }
}

/** The error power that reaches each symbol from the other bins. For this, A⁻¹ is taken to be 1/window in time. */
class Spill {
  private readonly forward: Fft;
  private readonly inverse: Fft;
  private readonly response: Float32Array;
  private readonly values: Float32Array;

  constructor(window: readonly number[]) {
    const size = window.length;
    this.forward = createFft(size, 'forward');
    this.inverse = createFft(size, 'inverse');
    this.values = allocateComplex(size);
    this.response = allocateComplex(size);
    const couplings = fourierCoefficients(window.map((height) => 1 / height));
    for (let i = 2; i < 2 * size; i += 2)
      this.response[i] = (couplings[i] ** 2 + couplings[i + 1] ** 2) / size;
    this.forward.run(this.response, this.response);
  }

  /** In place. */
  spread(powers: Float32Array): void {
    const values = this.values.fill(0);
    for (let bin = 0; bin < powers.length; bin++) values[2 * bin] = powers[bin];
    this.forward.run(values, values);
    multiplyComplex(values, this.response, values);
    this.inverse.run(values, values);
    for (let bin = 0; bin < powers.length; bin++) powers[bin] = Math.max(0, values[2 * bin]);
  }
}

function fourierCoefficients(period: readonly number[]): Float64Array {
  const coefficients = new Float64Array(2 * period.length);
  period.forEach((value, n) => (coefficients[2 * n] = value / period.length));
  createFft64(period.length, 'forward').run(coefficients, coefficients);
  return coefficients;
}
