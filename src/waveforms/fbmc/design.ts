import type { Static } from '../../support/bundled/typebox.js';
import { Settings } from '../../support/schema.js';
import { BankSettings, PulseTaps } from '../filter-bank.js';

export const FBMC_KIND = 'fbmc';

/** A pulse, as `waveloom design fbmc` makes it. */
export const FbmcDesign = Settings({ fftSize: BankSettings.properties.fftSize, taps: PulseTaps });
export type FbmcDesign = Static<typeof FbmcDesign>;
