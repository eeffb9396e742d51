import { checkSettings } from '../../config/validate.js';
import { Type } from '../../support/bundled/typebox.js';
import { InputError, requireInteger } from '../../support/errors.js';
import { Settings } from '../../support/schema.js';
import { checkLength, MAX_LENGTH, periodOf } from '../../transforms/gabor/lattice.js';
import type { SkewRoute } from '../../transforms/gabor/nonseparable.js';
import { ShearRoute } from '../../transforms/gabor/shear.js';

/** Frame n is centred on sample n · hop, and channel m lies at m / channels turns per sample. */
export interface Lattice {
  readonly hop: number;
  readonly channels: number;
  /** Each frame's channels lie this fraction of a spacing above those of the last: [1, 2] is the quincunx. */
  readonly skew?: readonly [numerator: number, denominator: number];
}

const Size = Type.Integer({ minimum: 1, maximum: MAX_LENGTH });
const Schema = Settings({
  hop: Size,
  channels: Size,
  skew: Type.Optional(Type.Tuple([Type.Integer({ minimum: 0 }), Size])),
});

export function checkLattice(lattice: Lattice): Lattice {
  return checkSettings(Schema, lattice, 'lattice');
}

export function checkRectangular(lattice: Lattice, user: string): Lattice {
  const checked = checkLattice(lattice);
  if (checked.skew) throw new InputError(`${user} takes no lattice with a skew`);
  return checked;
}

/** The way to compute on a lattice, if it has a skew. */
export function skewRouteOf(lattice: Lattice, length: number, window: Float64Array): SkewRoute | undefined {
  const { skew } = lattice;
  checkLength(lattice, length, window);
  return skew && new ShearRoute({ ...lattice, skew }, length);
}

/** The least length that the lattice fits and that holds so many samples. */
export function fittingLength(lattice: Lattice, samples: number): number {
  const checked = checkLattice(lattice);
  requireInteger('the number of samples', samples, 1, MAX_LENGTH);
  const period = periodOf(checked) * (checked.skew?.[1] ?? 1);
  return period * Math.ceil(samples / period);
}
