import { allocateComplex } from '../../dsp/complex.js';
import { invertChannel } from '../../dsp/kernels/equalisation.js';
import type { Equaliser, Pilots } from '../waveform.js';
import { joinParts } from './kernels.js';

/** Keeps a dead bin from dividing by zero. */
const POWER_FLOOR = 1e-12;

/**
 * One tap for each subcarrier, before the real part is taken.
 *
 * A real pilot p arrives as C·(p + ju), where u is what its neighbours leak into it, as strong as p itself. So the
 * bin times p shows the gain C, but with an error as large. Divided by a good guess at C, though, the bin shows u
 * too, as its imaginary part, and the product of its two parts is that very error. That product averages zero
 * whatever the guess, so taking it off adds no bias. What is left has the noise of an OFDM pilot, and no symbol is
 * spent on cancelling u.
 */
export class FbmcEqualiser implements Equaliser {
  readonly precisions: Float32Array;
  private readonly gains: Float32Array;
  private readonly inverseGains: Float32Array;
  private readonly noisePowers: Float32Array;

  /** A block has `rows` symbols for each subcarrier. */
  constructor(
    private readonly subcarriers: number,
    rows: number,
  ) {
    this.precisions = new Float32Array(rows * subcarriers);
    this.gains = allocateComplex(subcarriers);
    this.inverseGains = allocateComplex(subcarriers);
    this.noisePowers = new Float32Array(subcarriers);
  }

  setChannel(gains: Float32Array, noisePowers: Float32Array): void {
    const { precisions, subcarriers } = this;
    this.gains.set(gains);
    this.noisePowers.set(noisePowers);
    invertChannel(gains, noisePowers, this.inverseGains, precisions);
    for (let at = subcarriers; at < precisions.length; at += subcarriers)
      precisions.copyWithin(at, 0, subcarriers);
  }

  equalise(bins: Float32Array, symbols: Float32Array): void {
    joinParts(bins, this.inverseGains, symbols);
  }

  observe(bins: Float32Array, pilots: Pilots, gains: Float32Array): void {
    const { positions } = pilots;
    for (let i = 0; i < positions.length; i++) {
      const bin = positions[i] % this.subcarriers;
      gains[2 * i] = this.gains[2 * bin];
      gains[2 * i + 1] = this.gains[2 * bin + 1];
    }
    this.observeNear(bins, pilots, gains);
  }

  observeNear(bins: Float32Array, { positions, inverses }: Pilots, gains: Float32Array): void {
    const { subcarriers, noisePowers } = this;
    for (let i = 0; i < positions.length; i++) {
      const bin = positions[i] % subcarriers;
      const early = 2 * (2 * positions[i] - bin);
      const late = early + 2 * subcarriers;
      const guessReal = gains[2 * i];
      const guessImaginary = gains[2 * i + 1];
      const power = guessReal * guessReal + guessImaginary * guessImaginary + POWER_FLOOR;
      // The early slot is a quarter turn ahead, which changes the sign of its product. The noise in the
      // divisor is a Wiener weight: in a fade, u is seen too poorly to be taken off in full.
      const error =
        (productOfParts(bins, late, guessReal, guessImaginary) -
          productOfParts(bins, early, guessReal, guessImaginary)) /
        (power * (power + noisePowers[bin]));
      const latePilot = inverses[2 * i];
      const earlyPilot = -inverses[2 * i + 1];
      gains[2 * i] = latePilot * bins[late] + earlyPilot * bins[early + 1] + error * guessImaginary;
      gains[2 * i + 1] = latePilot * bins[late + 1] - earlyPilot * bins[early] - error * guessReal;
    }
  }
}

/** Of a bin times the conjugate of a gain. */
function productOfParts(bins: Float32Array, at: number, real: number, imaginary: number): number {
  return (bins[at] * real + bins[at + 1] * imaginary) * (bins[at + 1] * real - bins[at] * imaginary);
}
