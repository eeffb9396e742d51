import { Type, type Static } from '../../support/bundled/typebox.js';
import { Settings } from '../../support/schema.js';
import { DesignSetting } from '../design-setting.js';
import { OfdmSettings } from '../ofdm/settings.js';
import { WINDOW_FILTER_KIND, WindowFilterDesign } from './design.js';

export const WindowFilterSettings = Settings({
  ...Type.Omit(OfdmSettings, ['skipDc']).properties,
  design: DesignSetting(WINDOW_FILTER_KIND, WindowFilterDesign),
});
export type WindowFilterSettings = Static<typeof WindowFilterSettings>;
