import { Type } from '../../support/bundled/typebox.js';
import { Choice, Settings } from '../../support/schema.js';
import { MAX_TMUX_BANDS } from '../../transforms/transmultiplexer/bands.js';
import { TMUX_SYSTEMS } from '../../transforms/transmultiplexer/index.js';

export const TMUX_KIND = 'tmux';
export const MAX_TMUX_TAPS = 2049;

/** A prototype, as `waveloom design tmux` makes it. */
export const TmuxDesign = Settings({
  system: Choice(TMUX_SYSTEMS),
  bands: Type.Integer({ minimum: 2, maximum: MAX_TMUX_BANDS }),
  prototype: Type.Array(Type.Number({ minimum: -1e6, maximum: 1e6 }), {
    minItems: 3,
    maxItems: MAX_TMUX_TAPS,
  }),
});
