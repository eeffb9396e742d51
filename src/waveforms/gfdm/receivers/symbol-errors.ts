import { powerAt } from '../grid.js';
import type { Pulse } from '../pulse.js';
import type { ReceiverWeights } from './weights.js';

/** How a receiver's estimates relate to the symbols, for each active subcarrier. All its subsymbols are alike. */
export interface SymbolErrors {
  /** The share of a symbol that comes through. */
  readonly biases: Float64Array;
  /** The power of the noise and the interference that come with it. */
  readonly variances: Float64Array;
}

/**
 * Works the errors out column by column, from the taps of both filters. Interference counts from the active
 * subcarriers alone, but as if they had no guard subsymbols.
 */
export class ErrorAnalysis implements SymbolErrors {
  readonly biases: Float64Array;
  readonly variances: Float64Array;
  private readonly isActive: Uint8Array;
  /** For each distance between subcarriers, whether the two filters together can span it. */
  private readonly isReached: Uint8Array;
  private readonly couplings: Float64Array;

  constructor(
    private readonly pulse: Pulse,
    private readonly weights: ReceiverWeights,
  ) {
    const { K, subcarriers } = pulse.lattice;
    this.biases = new Float64Array(subcarriers.length);
    this.variances = new Float64Array(subcarriers.length);
    this.couplings = new Float64Array(2 * subcarriers.length);
    this.isActive = new Uint8Array(K);
    for (const k of subcarriers) this.isActive[k] = 1;
    this.isReached = new Uint8Array(K);
  }

  update(snrs: Float64Array): void {
    const { lattice, filter } = this.pulse;
    const { K, M } = lattice;
    const [biases, variances, isReached] = [
      this.biases.fill(0),
      this.variances.fill(0),
      this.isReached.fill(0),
    ];
    for (const shift of this.weights.filter.shifts) {
      for (const sentShift of filter.shifts) isReached[lattice.wrap(shift + sentShift)] = 1;
      for (let m = 0; m < M; m++) this.addNoise(m, shift, snrs);
    }
    for (let distance = 0; distance < K; distance++) {
      for (let m = 0; isReached[distance] && m < M; m++) {
        if (this.findCouplings(m, distance)) this.addSignal(distance);
      }
    }
    for (let i = 0; i < biases.length; i++) {
      biases[i] /= M;
      variances[i] = variances[i] / M - biases[i] ** 2;
    }
  }

  private addNoise(m: number, shift: number, snrs: Float64Array): void {
    const { lattice } = this.pulse;
    const { M, subcarriers } = lattice;
    const { shares, filter } = this.weights;
    const tapPower = powerAt(filter.taps, shift * M + m);
    for (let i = 0; tapPower > 0 && i < subcarriers.length; i++) {
      const bin = lattice.wrap(subcarriers[i] - shift) * M + m;
      if (snrs[bin] > 0) this.variances[i] += (tapPower * shares[bin] * shares[bin]) / snrs[bin];
    }
  }

  /** The gain to each subcarrier from the one `distance` below it. Returns whether there is any path. */
  private findCouplings(m: number, distance: number): boolean {
    const { couplings } = this;
    const { lattice } = this.pulse;
    const { M, subcarriers } = lattice;
    const { shares, filter } = this.weights;
    const [sent, received] = [this.pulse.filter.taps, filter.taps];
    let found = false;
    for (const sentShift of this.pulse.columnShifts[m]) {
      const shift = lattice.wrap(distance - sentShift);
      if (powerAt(received, shift * M + m) === 0) continue;
      if (!found) couplings.fill(0);
      found = true;
      const [a, b] = [2 * (sentShift * M + m), 2 * (shift * M + m)];
      const real = sent[a] * received[b] - sent[a + 1] * received[b + 1];
      const imaginary = sent[a] * received[b + 1] + sent[a + 1] * received[b];
      for (let i = 0; i < subcarriers.length; i++) {
        const share = shares[lattice.wrap(subcarriers[i] - shift) * M + m];
        couplings[2 * i] += share * real;
        couplings[2 * i + 1] += share * imaginary;
      }
    }
    return found;
  }

  private addSignal(distance: number): void {
    const { couplings, biases, variances, isActive } = this;
    const { lattice } = this.pulse;
    for (let i = 0; i < biases.length; i++) {
      if (distance === 0) biases[i] += couplings[2 * i];
      if (isActive[lattice.wrap(lattice.subcarriers[i] - distance)]) variances[i] += powerAt(couplings, i);
    }
  }
}
