import { complexCount, phasors } from '../../dsp/complex.js';
import { energyOf, innerProduct } from '../../dsp/kernels/correlation.js';
import { bandwidthHz, NORMAL_PREFIX, type SignalShape } from './technology.js';
import { addMultiple, powerOf, sumOf, times, timesConjugate, withUnitEnergy } from './vectors.js';

/** Delays are tried this many times closer together than the bandwidth resolves. */
const OVERSAMPLING = 4;
/** A delay with less of its energy left than this is explained by the paths already chosen. */
const SPENT_ENERGY = 1e-3;

/** The few paths that explain a channel in all bursts. Their gains may change from burst to burst. */
export class Paths {
  constructor(
    /** Of the strongest. */
    readonly delaySeconds: number,
    /** Orthonormal. */
    readonly basis: readonly Float32Array[],
  ) {}

  /** The part of a noisy channel response that lies on these paths. */
  smooth(response: Float32Array): Float32Array {
    const result = new Float32Array(response.length);
    for (const vector of this.basis) addMultiple(vector, innerProduct(vector, response), result);
    return result;
  }

  energyOn(responses: readonly Float32Array[]): number {
    return sumOf(this.basis.map((vector) => energyAlong(vector, responses)));
  }

  energyOff(responses: readonly Float32Array[]): number {
    return sumOf(responses.map(energyOf)) - this.energyOn(responses);
  }
}

/** Finds paths within a prefix of the expected time, by orthogonal matching pursuit. */
export class PathFinder {
  private readonly delays: { seconds: number; response: Float32Array }[] = [];

  /** Only the places that `sequence` fills count. */
  constructor(shape: SignalShape, sequence: Float32Array) {
    const { subcarriers, spacingHz } = shape;
    const stepSeconds = 1 / (OVERSAMPLING * bandwidthHz(shape));
    const reach = Math.ceil(NORMAL_PREFIX / spacingHz / stepSeconds);
    const filled = timesConjugate(sequence, sequence);
    for (let step = -reach; step <= reach; step++) {
      const seconds = step * stepSeconds;
      const turnsAt = (i: number): number => -subcarriers[i % subcarriers.length] * spacingHz * seconds;
      const response = withUnitEnergy(times(phasors(complexCount(sequence), turnsAt), filled));
      this.delays.push({ seconds, response });
    }
  }

  /** The strongest path, and up to `most` in all while they stand out of the noise. */
  find(responses: readonly Float32Array[], most: number): Paths {
    const bursts = responses.length;
    const basis: Float32Array[] = [];
    let delays = this.delays;
    let delaySeconds = 0;
    let energyLeft = sumOf(responses.map(energyOf));
    while (delays.length > 0) {
      const gains = delays.map(({ response }) => energyAlong(response, responses) / energyOf(response));
      const gain = Math.max(...gains);
      const best = delays[Math.max(0, gains.indexOf(gain))];
      energyLeft -= gain;
      const noise = energyLeft / (bursts * (complexCount(best.response) - basis.length - 1));
      if (basis.length === 0) delaySeconds = best.seconds;
      // Noise alone gives a sum of one exponential for each burst, and passes this about once in a thousand tries.
      else if (gain < noise * (bursts + 3 * Math.sqrt(bursts) + 3)) break;
      const vector = withUnitEnergy(best.response);
      if (basis.push(vector) === most) break;
      delays = delays
        .map(({ seconds, response }) => ({ seconds, response: without(vector, response) }))
        .filter(({ response }) => energyOf(response) > SPENT_ENERGY);
    }
    return new Paths(delaySeconds, basis);
  }
}

function energyAlong(vector: Float32Array, responses: readonly Float32Array[]): number {
  let energy = 0;
  for (const response of responses) energy += powerOf(innerProduct(vector, response));
  return energy;
}

function without(unit: Float32Array, values: Float32Array): Float32Array {
  const { real, imaginary } = innerProduct(unit, values);
  const result = values.slice();
  addMultiple(unit, { real: -real, imaginary: -imaginary }, result);
  return result;
}
