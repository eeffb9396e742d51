import { Type, type Static } from '../../support/bundled/typebox.js';
import { Settings } from '../../support/schema.js';
import { FcOfdmSettings, FcSubbandSettings } from '../fc-ofdm/settings.js';

const MAX_SUBBANDS = 32;

export const NamedSubbandSettings = Settings({
  name: Type.String({ pattern: '^[A-Za-z0-9_-]{1,64}$' }),
  ...FcSubbandSettings.properties,
});
export type NamedSubbandSettings = Static<typeof NamedSubbandSettings>;

export const FcMixedSettings = Settings({
  longSize: FcOfdmSettings.properties.longSize,
  overlapSamples: FcOfdmSettings.properties.overlapSamples,
  subbands: Type.Array(NamedSubbandSettings, { minItems: 1, maxItems: MAX_SUBBANDS }),
});
export type FcMixedSettings = Static<typeof FcMixedSettings>;
