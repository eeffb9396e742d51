import { Type, type Static } from '../../support/bundled/typebox.js';
import { Settings } from '../../support/schema.js';
import { BankSettings, MAX_BANK_SIZE, PulseTaps } from '../filter-bank.js';

export const FMT_KIND = 'fmt';
export const MAX_FMT_BLOCK_SAMPLES = 4 * MAX_BANK_SIZE;

export const BlockSamples = Type.Integer({
  minimum: 5,
  maximum: MAX_FMT_BLOCK_SAMPLES,
  description: 'From one symbol of a subcarrier to the next. It must be more than fftSize.',
});

/** A pulse, as `waveloom design fmt` makes it. */
export const FmtDesign = Settings({
  fftSize: BankSettings.properties.fftSize,
  blockSamples: BlockSamples,
  taps: PulseTaps,
});
export type FmtDesign = Static<typeof FmtDesign>;
