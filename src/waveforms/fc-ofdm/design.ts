import {
  Type,
  type Static,
  type TArray,
  type TInteger,
  type TNumber,
} from '../../support/bundled/typebox.js';
import { InputError } from '../../support/errors.js';
import { Settings } from '../../support/schema.js';

export const FC_KIND = 'fc';
const MAX_SIZE = 65536;
const MAX_WINDOW_HEIGHT = 1000;

function Size(description: string): TInteger {
  return Type.Integer({ minimum: 1, maximum: MAX_SIZE, description });
}

function Window(description: string): TArray<TNumber> {
  const height = Type.Number({ minimum: -MAX_WINDOW_HEIGHT, maximum: MAX_WINDOW_HEIGHT });
  return Type.Array(height, { minItems: 1, maxItems: MAX_SIZE, description });
}

/** The sizes that a design's windows were made for, and that whatever uses them must have. */
export const FcDesignParameters = Settings({
  longSize: Size('N, the transform that all subbands share.'),
  hop: Size('N_S, the output samples from one block to the next.'),
  shortSize: Size("L, the subband's transform."),
  ofdmSize: Size('L_OFDM, the OFDM transform at the rate of the subband.'),
  subcarriers: Size('The active subcarriers.'),
});
export type FcDesignParameters = Static<typeof FcDesignParameters>;

/** The windows of one FC-F-OFDM subband, as `waveloom design fc` makes them. */
export const FcDesign = Settings({
  parameters: FcDesignParameters,
  weights: Window('The frequency window: shortSize weights, for the bins from −L/2 to L/2−1.'),
  symbolWindow: Type.Optional(
    Window('The analysis window: ofdmSize factors on each OFDM symbol, before its prefix is added.'),
  ),
  synthesisWindow: Type.Optional(
    Window('longSize factors on each output block, which then overlap and add. Without it, overlap-save.'),
  ),
});
export type FcDesign = Static<typeof FcDesign>;

/** Refuses a design that was made for other sizes than `actual`, or whose windows have the wrong lengths. */
export function requireDesignFits(design: FcDesign, actual: FcDesignParameters): void {
  for (const name of Object.keys(FcDesignParameters.properties) as (keyof FcDesignParameters)[]) {
    if (design.parameters[name] !== actual[name]) {
      throw new InputError(
        `the design was made for ${name} ${design.parameters[name]}, not ${actual[name]}; ` +
          'make another with "waveloom design fc"',
      );
    }
  }
  const lengths = {
    weights: actual.shortSize,
    symbolWindow: actual.ofdmSize,
    synthesisWindow: actual.longSize,
  };
  for (const name of Object.keys(lengths) as (keyof typeof lengths)[]) {
    const window = design[name];
    if (window && window.length !== lengths[name]) {
      throw new InputError(`the design's ${name} must hold ${lengths[name]} values, not ${window.length}`);
    }
  }
}
