import { Type, type Static } from '../../support/bundled/typebox.js';
import { Settings } from '../../support/schema.js';
import { DesignSetting } from '../design-setting.js';
import { BankSettings } from '../filter-bank.js';
import { BlockSamples, FMT_KIND, FmtDesign } from './design.js';

export const FmtSettings = Settings({
  ...BankSettings.properties,
  blockSamples: BlockSamples,
  design: Type.Optional(DesignSetting(FMT_KIND, FmtDesign)),
});
export type FmtSettings = Static<typeof FmtSettings>;
