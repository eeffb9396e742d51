import { Type, type Static } from '../../support/bundled/typebox.js';
import { Hertz, Settings } from '../../support/schema.js';
import { DesignSetting } from '../design-setting.js';
import { TMUX_KIND, TmuxDesign } from './design.js';

export const TmuxSettings = Settings({
  sampleRateHz: Hertz({ minimum: 1, maximum: 1e10 }),
  design: DesignSetting(TMUX_KIND, TmuxDesign),
  subbandSystem: Type.Boolean({
    default: false,
    description:
      'Whether demodulating comes first, to split any signal into bands that modulating then joins.',
  }),
});

export type TmuxSettings = Static<typeof TmuxSettings>;
