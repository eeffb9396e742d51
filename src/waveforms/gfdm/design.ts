import { Type, type Static } from '../../support/bundled/typebox.js';
import { Settings } from '../../support/schema.js';
import { Taps } from './filters.js';
import { MAX_SUBCARRIERS, MAX_SUBSYMBOLS } from './lattice.js';

export const GFDM_KIND = 'gfdm';

export const FftSize = Type.Integer({
  minimum: 2,
  maximum: MAX_SUBCARRIERS,
  description: 'K: all subcarriers, active or not.',
});
export const Subsymbols = Type.Integer({
  minimum: 1,
  maximum: MAX_SUBSYMBOLS,
  description: 'M: those of one block.',
});

/** A pulse, as `waveloom design gfdm` makes it. */
export const GfdmDesign = Settings({ fftSize: FftSize, subsymbols: Subsymbols, pulse: Taps });
export type GfdmDesign = Static<typeof GfdmDesign>;
