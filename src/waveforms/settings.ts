// The keys that mean the same in every waveform.
import { Hertz } from '../support/schema.js';

export const SubcarrierSpacing = Hertz({
  minimum: 1,
  maximum: 100e6,
  default: 15_000,
  description: 'The sample rate is this times fftSize.',
});
