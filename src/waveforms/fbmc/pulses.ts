import type { PolyphaseShape } from '../../transforms/polyphase/index.js';
import { lowestSubcarrier, scaledPulse, type BankSettings } from '../filter-bank.js';
import type { AlternatingShape } from './alternating.js';

/** For a pulse of unit energy. It allows for taps that were rounded. */
const SYMMETRY_TOLERANCE = 1e-7;

export interface OqamPulses {
  readonly even: Float64Array;
  /** Absent where the odd subcarriers take the same. */
  readonly odd?: Float64Array;
  /** The sample at which all carriers have phase zero. */
  readonly phaseOrigin: number;
}

/**
 * Neighbouring subcarriers are orthogonal only if their pulses mirror each other about a point that the phase
 * origin suits: (10) of Bölcskei, Duhamel and Hleiss. So a pulse that is not symmetric alternates with its reverse.
 */
export function oqamPulses(pulse: ArrayLike<number>, fftSize: number): OqamPulses {
  const even = scaledPulse(pulse, 1);
  const odd = even.toReversed();
  const symmetric = even.every((tap, i) => Math.abs(tap - odd[i]) <= SYMMETRY_TOLERANCE);
  const alpha = (even.length + fftSize / 2 - 1) % fftSize;
  return { even, odd: symmetric ? undefined : odd, phaseOrigin: (fftSize + alpha) / 2 };
}

/** `norm` is the root of the energy that the pulses are sent with. */
export function bankShapeOf(
  settings: BankSettings,
  { even, odd, phaseOrigin }: OqamPulses,
  norm: number,
): PolyphaseShape | AlternatingShape {
  return {
    size: settings.fftSize,
    hop: settings.fftSize / 2,
    prototype: scaledPulse(even, norm),
    ...(odd && { oddPrototype: scaledPulse(odd, norm) }),
    channels: settings.subcarriers,
    firstFrequency: lowestSubcarrier(settings),
    phaseOrigin,
    freeRunning: true,
  };
}
