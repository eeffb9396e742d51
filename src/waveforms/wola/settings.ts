import { Type, type Static } from '../../support/bundled/typebox.js';
import { Settings } from '../../support/schema.js';
import { OfdmSettings } from '../ofdm/settings.js';

export const WolaSettings = Settings({
  ...OfdmSettings.properties,
  rampSamples: Type.Optional(
    Type.Integer({
      minimum: 1,
      description: 'How far symbols overlap. The default is half of the shortest prefix.',
    }),
  ),
});

export type WolaSettings = Static<typeof WolaSettings>;
