import { Type, type Static } from '../../support/bundled/typebox.js';
import { Settings } from '../../support/schema.js';
import { DesignSetting } from '../design-setting.js';
import { BankSettings, MAX_BANK_SIZE } from '../filter-bank.js';
import { DEFAULT_OVERLAP, PHYDYAS_OVERLAPS } from '../phydyas.js';
import { FBMC_KIND, FbmcDesign } from './design.js';

const MAX_SUBSYMBOLS = 16;

export const FbmcSettings = Settings({
  ...BankSettings.properties,
  overlapSymbols: Type.Optional(
    Type.Integer({
      minimum: PHYDYAS_OVERLAPS[0],
      maximum: PHYDYAS_OVERLAPS[1],
      description: `The length of the PHYDYAS pulse. By default, ${DEFAULT_OVERLAP}.`,
    }),
  ),
  design: Type.Optional(DesignSetting(FBMC_KIND, FbmcDesign)),
  subsymbols: Type.Optional(
    Type.Integer({
      minimum: 1,
      maximum: MAX_SUBSYMBOLS,
      description: 'Sends cyclic blocks, which have no tails, with this many symbols on each subcarrier.',
    }),
  ),
  cyclicPrefix: Type.Optional(
    Type.Integer({ minimum: 0, maximum: MAX_BANK_SIZE, description: 'In samples, once a cyclic block.' }),
  ),
});
export type FbmcSettings = Static<typeof FbmcSettings>;
