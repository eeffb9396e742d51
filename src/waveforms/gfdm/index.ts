import { InputError } from '../../support/errors.js';
import type { Waveform, WaveformType } from '../waveform.js';
import { GfdmAnalyser } from './analyser.js';
import { GFDM_KIND } from './design.js';
import { centreBins, GfdmEqualiser } from './equaliser.js';
import { filterSpectrum, type FilterSettings } from './filters.js';
import { Lattice } from './lattice.js';
import { GfdmModulator } from './modulator.js';
import { gfdmPreamble } from './preamble.js';
import { Pulse } from './pulse.js';
import { GfdmSettings } from './settings.js';

/** All that matters at no particular sample rate. */
export type PulseSettings = Omit<GfdmSettings, 'subcarrierSpacingHz'>;

export interface GfdmWaveform extends Waveform {
  readonly pulse: Pulse;
  createEqualiser(): GfdmEqualiser;
}

/** Generalised frequency-division multiplexing: blocks of K subcarriers by M subsymbols, under one circular pulse. */
export const gfdm: WaveformType<typeof GfdmSettings, GfdmWaveform> = {
  name: 'gfdm',
  settings: GfdmSettings,
  create: createGfdm,
};

/** A receiver takes about this many steps, a second or so, to adapt to a channel. */
const MAX_ADAPTATION_STEPS = 2 ** 29;

function createGfdm(settings: GfdmSettings): GfdmWaveform {
  const { subcarrierSpacingHz, transmitter, receiver = 'mmse' } = settings;
  const pulse = createPulse(settings);
  const { K, M, size, periodSamples, subcarriers, ...lattice } = pulse.lattice;
  return {
    pulse,
    sampleRateHz: K * subcarrierSpacingHz,
    occupiedBandwidthHz: subcarriers.length * subcarrierSpacingHz,
    symbolsPerBlock: lattice.symbolsPerBlock,
    gain: lattice.amplitude / Math.sqrt(K),
    delaySamples: 0,
    maxBlockSamples: periodSamples,
    guardSamples: lattice.prefixSamples,
    windowSamples: size,
    binFrequencies: Float32Array.from(
      { length: pulse.binCount },
      (_, bin) => (pulse.firstRow * M + bin) / size,
    ),
    symbolBins: centreBins(pulse),
    hasFineBins: true,
    preamble: gfdmPreamble(pulse),
    windowStart: (block) => (block + 1) * periodSamples - size - lattice.earlySamples,
    createModulator: () => new GfdmModulator(pulse, transmitter),
    createAnalyser: () => new GfdmAnalyser(pulse),
    createEqualiser: () => new GfdmEqualiser(pulse, receiver),
  };
}

/** Refuses a pulse that the settings' receiver could not work with. */
export function createPulse(settings: PulseSettings): Pulse {
  const lattice = new Lattice(settings);
  const pulse = new Pulse(lattice, filterSpectrum(lattice, filterOf(settings)));
  if (
    pulse.noiseGain === Infinity &&
    (!settings.allowSingular || settings.receiver === 'approximated-mmse')
  ) {
    const cure = settings.allowSingular
      ? 'the approximated MMSE receiver divides by it, so use exact-mmse'
      : cureOf(settings);
    throw new InputError(
      `the filter is singular with ${lattice.K} subcarriers and ${lattice.M} subsymbols: its characteristic matrix ` +
        `has a zero, so no receiver can tell all symbols apart; ${cure}`,
    );
  }
  const width = pulse.filter.shifts.length;
  if (lattice.subcarriers.length * lattice.M * width ** 2 > MAX_ADAPTATION_STEPS) {
    throw new InputError(
      `the pulse spreads over ${width} subcarriers, too many for so large a block; ` +
        'use fewer subcarriers or subsymbols, or a pulse whose spectrum is zero away from its centre',
    );
  }
  return pulse;
}

function filterOf(settings: PulseSettings): FilterSettings {
  const { design, filter, fftSize, subsymbols } = settings;
  if (!design) return settings;
  if ((filter ?? settings.pulse) !== undefined) throw new InputError('give a filter or a design, not both');
  if (design.fftSize !== fftSize || design.subsymbols !== subsymbols) {
    throw new InputError(
      `the design is for an fftSize of ${design.fftSize} and ${design.subsymbols} subsymbols, not ${fftSize} and ` +
        `${subsymbols}; make another with "waveloom design ${GFDM_KIND}"`,
    );
  }
  return { ...settings, filter: 'custom', pulse: design.pulse };
}

function cureOf({ filter, halfBinShift, tones = 0 }: FilterSettings): string {
  if (filter === 'martin') return `use an odd number of subsymbols, at most ${2 * tones - 1}`;
  if (filter !== 'raised-cosine' && filter !== 'root-raised-cosine') {
    return 'change the pulse or the number of subsymbols, or use the dirichlet filter';
  }
  return halfBinShift
    ? 'leave halfBinShift out, which is for an even number of subsymbols'
    : 'use an odd number of subsymbols, or set halfBinShift';
}
