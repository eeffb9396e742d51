import { inContext, InputError } from '../../support/errors.js';
import type { BankShape } from '../../transforms/fast-convolution/index.js';
import { fcOfdm } from '../fc-ofdm/index.js';
import { createFcSubband, type FcSubband } from '../fc-ofdm/subband.js';
import type { Waveform } from '../waveform.js';
import { NamedSubbandSettings } from './settings.js';

/** One subband of a mixed carrier. */
export interface Subband extends FcSubband {
  readonly name: string;
  /** The same signal with no neighbours, at the full rate and the full level. */
  readonly alone: Waveform;
  /** Its amplitude in the carrier, relative to `alone`. */
  readonly level: number;
}

/** All subbands get the same power density: the one that puts `fullBandwidthHz` at the usual level. */
export function createSubband(
  bank: BankShape,
  settings: NamedSubbandSettings,
  fullBandwidthHz: number,
): Subband {
  return inContext(`subband "${settings.name}"`, () => {
    if (settings.design?.synthesisWindow) {
      throw new InputError('subbands share their blocks, so a design cannot have a synthesis window');
    }
    const alone = fcOfdm.create({
      ...settings,
      longSize: bank.size,
      overlapSamples: bank.overlap,
      receiver: 'filtered',
    });
    const level = Math.sqrt(alone.occupiedBandwidthHz / fullBandwidthHz);
    const { transmit, ...rest } = createFcSubband(bank, settings);
    const weights = Array.from(transmit.shape.weights, (weight) => level * weight);
    return {
      ...rest,
      transmit: { ...transmit, shape: { ...transmit.shape, weights } },
      name: settings.name,
      alone,
      level,
    };
  });
}

/** Refuses a subband that cannot share a bank with the others. */
export function requireRoomFor(subband: Subband, others: readonly Subband[]): void {
  for (const other of others) {
    const pair = `the subbands "${other.name}" and "${subband.name}"`;
    if (other.name === subband.name) throw new InputError(`two subbands are named "${subband.name}"`);
    if (other.alone.sampleRateHz !== subband.alone.sampleRateHz) {
      throw new InputError(`${pair} differ in sample rate, which is fftSize times subcarrierSpacingHz`);
    }
    const [a, b] = [subband, other].map(edgesHz);
    if (Math.min(a.highHz, b.highHz) - Math.max(a.lowHz, b.lowHz) > 0)
      throw new InputError(`${pair} overlap`);
  }
}

export function edgesHz({ alone, numerology }: Subband): { lowHz: number; highHz: number } {
  const { binFrequencies, sampleRateHz } = alone;
  // Float32 frequencies are good to a few hertz, so the edges are drawn a hair inside.
  const reachHz = 0.499 * numerology.subcarrierSpacingHz;
  return {
    lowHz: binFrequencies[0] * sampleRateHz - reachHz,
    highHz: binFrequencies[binFrequencies.length - 1] * sampleRateHz + reachHz,
  };
}

export function lowRateSamples({ numerology, alone }: Subband, samples: number): number {
  return Math.round((samples * numerology.sampleRateHz) / alone.sampleRateHz);
}

export function symbolsInBlock(subband: Subband, blockSamples: number): number {
  const { numerology } = subband;
  const patterns = lowRateSamples(subband, blockSamples) / numerology.symbolStart(numerology.prefixes.length);
  return patterns * numerology.prefixes.length * numerology.subcarriers;
}
