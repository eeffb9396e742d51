import { Type, type Static } from '../../support/bundled/typebox.js';
import { Choice, Settings } from '../../support/schema.js';
import { SubcarrierSpacing } from '../settings.js';

const MAX_FFT_SIZE = 32768;
const MAX_PREFIX_PATTERN = 256;

const PrefixSamples = Type.Integer({ minimum: 0, maximum: MAX_FFT_SIZE });

export const OfdmSettings = Settings({
  subcarrierSpacingHz: SubcarrierSpacing,
  fftSize: Type.Integer({ minimum: 4, maximum: MAX_FFT_SIZE }),
  subcarriers: Type.Integer({
    minimum: 1,
    maximum: MAX_FFT_SIZE,
    description: 'Active subcarriers, numbered −N/2 to N/2−1. A resource block has 12.',
  }),
  cyclicPrefix: Type.Union(
    [
      Choice(['normal', 'extended']),
      PrefixSamples,
      Type.Array(PrefixSamples, { minItems: 1, maxItems: MAX_PREFIX_PATTERN }),
    ],
    {
      default: 'normal',
      description: 'A prefix of LTE and NR, a length in samples, or a repeating list of lengths.',
    },
  ),
  skipDc: Type.Boolean({
    default: false,
    description: 'Leaves subcarrier 0 empty and moves the upper half up by one, as the LTE downlink does.',
  }),
});
export type OfdmSettings = Static<typeof OfdmSettings>;
