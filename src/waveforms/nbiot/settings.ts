import { Type, type Static } from '../../support/bundled/typebox.js';
import { Choice, Hertz, Settings } from '../../support/schema.js';
import { DesignSetting } from '../design-setting.js';
import { NBIOT_LUT_KIND, TableSettings } from './design.js';

/** A longer filter would reach past the next symbol. */
const MAX_FILTER_TAPS = 129;

export const NbiotSettings = Settings({
  subcarrierSpacingHz: Hertz({ default: 15000, description: '15 kHz, or 3.75 kHz for a single tone' }),
  subcarriers: Type.Array(Type.Integer({ minimum: 0, maximum: 47 }), {
    minItems: 1,
    maxItems: 12,
    description: 'The tones in use, counted from the lowest of the carrier',
  }),
  modulation: Choice(['bpsk', 'qpsk'], { default: 'qpsk' }),
  shaping: Choice(['filter', 'wola', 'none'], { default: 'filter' }),
  filterTaps: Type.Integer({ minimum: 3, maximum: MAX_FILTER_TAPS, default: 120 }),
  rampSamples: Type.Integer({ minimum: 2, maximum: 64, multipleOf: 2, default: 10, description: 'For WOLA' }),
  transmitter: Choice(['lut', 'direct'], {
    default: 'lut',
    description: 'Look-up tables, or the reference chain.',
  }),
  ...TableSettings.properties,
  // Any other value of these makes a signal that is not NB-IoT.
  phaseAligned: Type.Boolean({
    default: true,
    description: 'A single tone keeps its phase between symbols.',
  }),
  transformPrecoding: Type.Boolean({ default: true, description: 'Without it, plain CP-OFDM.' }),
  halfToneShift: Type.Boolean({ default: true }),
  cyclicPrefix: Choice(['normal', 'extended'], { default: 'normal' }),
  rotationDegrees: Type.Number({
    minimum: -360,
    maximum: 360,
    default: 45,
    description: 'Of the point for 0',
  }),
});
export type NbiotSettings = Static<typeof NbiotSettings>;

/** The standard signal from the usual tables, but for what is given. */
export function nbiotSettings(
  given: Pick<NbiotSettings, 'subcarriers'> & Partial<NbiotSettings>,
): NbiotSettings {
  const defaults = Object.entries(NbiotSettings.properties).map(([key, schema]) => [key, schema.default]);
  return { ...(Object.fromEntries(defaults) as NbiotSettings), ...given };
}

/** In a profile, a design may set the tables. */
export const NbiotProfileSettings = Settings({
  ...NbiotSettings.properties,
  design: Type.Optional(DesignSetting(NBIOT_LUT_KIND, TableSettings)),
});
