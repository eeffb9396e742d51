import { Type, type Static } from '../../support/bundled/typebox.js';
import { Settings } from '../../support/schema.js';

export const NBIOT_LUT_KIND = 'nbiot-lut';

/** How the tables are laid out. None of it but `prefixExtrapolation` and `wordBits` changes the signal. */
export const TableSettings = Settings({
  groupSize: Type.Optional(
    Type.Integer({
      minimum: 1,
      maximum: 12,
      description: 'How many symbols address one table together. By default 3, or 1 for a single tone.',
    }),
  ),
  prefixExtrapolation: Type.Boolean({
    default: false,
    description: 'Leaves out the first sample of the long prefix, which halves the tables.',
  }),
  storedTransitions: Type.Boolean({ default: false, description: 'Stores the overlaps of symbols too.' }),
  wordBits: Type.Optional(
    Type.Integer({ minimum: 2, maximum: 16, description: 'Fixed point of this length. By default float32.' }),
  ),
});
export type TableSettings = Static<typeof TableSettings>;
