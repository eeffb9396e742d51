import { InputError } from '../../support/errors.js';
import type { FcOfdmSettings } from '../../waveforms/fc-ofdm/settings.js';
import { createFcSubband } from '../../waveforms/fc-ofdm/subband.js';
import { Numerology } from '../../waveforms/ofdm/numerology.js';
import { BAND_HZ, type FcScenario } from './request.js';

/** The subband of an `fc-ofdm` waveform, as the usual receiver sees it: at mid-prefix, with an equaliser. */
export function scenarioOf(settings: FcOfdmSettings): FcScenario {
  const { longSize, overlapSamples: overlap, shortSize = longSize, subcarrierSpacingHz } = settings;
  if (settings.skipDc) throw new InputError('designs are made for subcarriers with no gap: turn skipDc off');
  // Neither the place of the subband nor its plain taper matters to a design.
  const bare = { ...settings, centreHz: 0, transitionHz: Number.MIN_VALUE, design: undefined };
  const {
    fftSize: ofdmSize,
    subcarriers,
    prefixes,
  } = createFcSubband({ size: longSize, overlap }, bare).numerology;
  return {
    parameters: { longSize, hop: longSize - overlap, shortSize, ofdmSize, subcarriers },
    subcarrierSpacingHz,
    prefixes,
    earlySamples: [new Numerology(settings).earlySamples],
    equalised: true,
    guardHz: BAND_HZ,
  };
}
