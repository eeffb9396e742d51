import { Type, type Static } from '../../support/bundled/typebox.js';
import { Settings } from '../../support/schema.js';
import { OfdmSettings } from '../ofdm/settings.js';

export const FilteredOfdmSettings = Settings({
  ...OfdmSettings.properties,
  filterTaps: Type.Optional(
    Type.Integer({ minimum: 1, description: 'An odd number. The default spans half of the fftSize.' }),
  ),
  excessSubcarriers: Type.Number({
    minimum: 0,
    default: 4,
    description: "How far beyond each edge of the band the filter's gain falls to one half.",
  }),
  windowExponent: Type.Number({
    minimum: 0,
    maximum: 8,
    default: 1,
    description: 'The sinc is tapered by a Hann window raised to this power.',
  }),
});
export type FilteredOfdmSettings = Static<typeof FilteredOfdmSettings>;
