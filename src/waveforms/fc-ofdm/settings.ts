import { Type, type Static } from '../../support/bundled/typebox.js';
import { Choice, Hertz, Settings } from '../../support/schema.js';
import { DesignSetting } from '../design-setting.js';
import { OfdmSettings } from '../ofdm/settings.js';
import { FC_KIND, FcDesign } from './design.js';

const MAX_LONG_SIZE = 65536;

/** One subband. Its OFDM settings are those of a plain receiver at the full rate. */
export const FcSubbandSettings = Settings({
  ...OfdmSettings.properties,
  centreHz: Hertz({ default: 0, description: 'Where subcarrier 0 lies, from the centre of the band.' }),
  shortSize: Type.Optional(
    Type.Integer({
      minimum: 2,
      maximum: MAX_LONG_SIZE,
      description: "L, the subband's transform. It runs at L/N of the sample rate. By default, longSize.",
    }),
  ),
  transitionHz: Hertz({
    exclusiveMinimum: 0,
    default: 360_000,
    description:
      'The width of the cos² taper beyond each edge: of the receiver, and without a design of both ends.',
  }),
  design: Type.Optional(DesignSetting(FC_KIND, FcDesign)),
});
export type FcSubbandSettings = Static<typeof FcSubbandSettings>;

export const FcOfdmSettings = Settings({
  ...FcSubbandSettings.properties,
  longSize: Type.Integer({ minimum: 4, maximum: MAX_LONG_SIZE, description: 'N, the long transform.' }),
  overlapSamples: Type.Integer({
    minimum: 0,
    maximum: MAX_LONG_SIZE,
    description: 'The samples that each block of longSize shares with the next.',
  }),
  receiver: Choice(['filtered', 'plain'], {
    default: 'filtered',
    description: "Whether a link's receiver cuts the subband out before it looks for frames.",
  }),
});
export type FcOfdmSettings = Static<typeof FcOfdmSettings>;
