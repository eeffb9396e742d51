import { Type, type Static } from '../../support/bundled/typebox.js';
import { Choice, Settings } from '../../support/schema.js';
import { DesignSetting } from '../design-setting.js';
import { SubcarrierSpacing } from '../settings.js';
import { FftSize, GFDM_KIND, GfdmDesign, Subsymbols } from './design.js';
import { FilterSettings } from './filters.js';
import { MAX_BLOCK_SAMPLES, MAX_SUBCARRIERS } from './lattice.js';
import { TRANSMITTER_FORMS } from './modulator.js';
import { RECEIVER_NAMES } from './receivers/weights.js';

export const SubcarrierRanges = Type.Array(Settings({ first: Type.Integer(), last: Type.Integer() }), {
  minItems: 1,
  maxItems: MAX_SUBCARRIERS,
});

export const GfdmSettings = Settings({
  subcarrierSpacingHz: SubcarrierSpacing,
  fftSize: FftSize,
  subsymbols: Subsymbols,
  subcarriers: Type.Union([Type.Integer({ minimum: 1, maximum: MAX_SUBCARRIERS }), SubcarrierRanges], {
    description: 'The active ones: a number of them about DC, or ranges of signed subcarrier numbers.',
  }),
  guardSubsymbols: Type.Optional(
    Type.Integer({ minimum: 0, description: "Left empty at the block's edge." }),
  ),
  cyclicPrefix: Type.Integer({
    minimum: 0,
    maximum: MAX_BLOCK_SAMPLES,
    description: 'In samples, once a block.',
  }),
  rampSamples: Type.Optional(
    Type.Integer({
      minimum: 0,
      description: 'The raised-cosine ramp over which one block gives way to the next.',
    }),
  ),
  ...FilterSettings.properties,
  design: Type.Optional(DesignSetting(GFDM_KIND, GfdmDesign)),
  allowSingular: Type.Optional(
    Type.Boolean({
      description: 'Takes a filter that cannot be inverted, and the error floor that comes with it.',
    }),
  ),
  transmitter: Type.Optional(
    Choice(TRANSMITTER_FORMS, { description: 'By default, characteristic-matrix.' }),
  ),
  receiver: Type.Optional(Choice(RECEIVER_NAMES, { description: 'By default, mmse.' })),
});
export type GfdmSettings = Static<typeof GfdmSettings>;
