// Prototype filters, each as the DFT of its K·M samples. Equations are those of Chen, Su and Huang.
import { phasors64 } from '../../dsp/complex.js';
import { createFft64 } from '../../dsp/fft/index.js';
import { Type, type Static } from '../../support/bundled/typebox.js';
import { InputError } from '../../support/errors.js';
import { Choice, Settings } from '../../support/schema.js';
import { PHYDYAS_SPECTRA } from '../phydyas.js';
import { allocateGrid, multiplyAt, multiplyGrid, powerAt, transformAlongK, twiddleGrid } from './grid.js';
import { MAX_BLOCK_SAMPLES, type Lattice } from './lattice.js';

export const FILTER_NAMES = [
  'dirichlet',
  'modified-dirichlet',
  'raised-cosine',
  'root-raised-cosine',
  'martin',
  'constant-magnitude',
  'channel-matched',
  'custom',
] as const;
export type FilterName = (typeof FILTER_NAMES)[number];

const LIST = { minItems: 1, maxItems: MAX_BLOCK_SAMPLES };

export const Taps = Settings({
  real: Type.Array(Type.Number(), LIST),
  imaginary: Type.Optional(Type.Array(Type.Number(), LIST)),
});
export type Taps = Static<typeof Taps>;

export const FilterSettings = Settings({
  filter: Type.Optional(
    Choice(FILTER_NAMES, { description: 'The prototype filter. By default, dirichlet.' }),
  ),
  rollOff: Type.Optional(
    Type.Number({ minimum: 0, maximum: 1, description: 'Of a raised cosine or its root.' }),
  ),
  halfBinShift: Type.Optional(
    Type.Boolean({
      description: 'Samples a raised cosine between the bins, as an even number of subsymbols needs.',
    }),
  ),
  tones: Type.Optional(
    Type.Integer({ minimum: 3, maximum: 4, description: "On each side, of Martin's filter." }),
  ),
  phasesDegrees: Type.Optional(
    Type.Array(Type.Number(), {
      ...LIST,
      description: 'Of a constant-magnitude characteristic matrix, k fastest.',
    }),
  ),
  channel: Type.Optional(Taps),
  pulse: Type.Optional(Taps),
});
export type FilterSettings = Static<typeof FilterSettings>;

type Parameter = Exclude<keyof FilterSettings, 'filter'>;

/** The first of each is required. */
const PARAMETERS: Record<FilterName, readonly Parameter[]> = {
  dirichlet: [],
  'modified-dirichlet': [],
  'raised-cosine': ['rollOff', 'halfBinShift'],
  'root-raised-cosine': ['rollOff', 'halfBinShift'],
  martin: ['tones'],
  'constant-magnitude': ['phasesDegrees'],
  'channel-matched': ['channel'],
  custom: ['pulse'],
};

/** A channel this far under its mean power at a bin has a null there. */
const NULL_POWER = 1e-12;

export function filterSpectrum(lattice: Lattice, settings: FilterSettings): Float64Array {
  const { filter = 'dirichlet' } = settings;
  const stray = Object.values(PARAMETERS)
    .flat()
    .find((key) => settings[key] !== undefined && !PARAMETERS[filter].includes(key));
  if (stray) throw new InputError(`the ${filter} filter takes no ${stray}`);
  const given = <Key extends Parameter>(key: Key): NonNullable<FilterSettings[Key]> => {
    const value = settings[key];
    if (value === undefined) throw new InputError(`the ${filter} filter needs its ${key}`);
    return value;
  };
  switch (filter) {
    case 'dirichlet':
      return dirichlet(lattice);
    case 'modified-dirichlet':
      return modifiedDirichlet(lattice);
    case 'raised-cosine':
      return raisedCosine(lattice, given('rollOff'), settings.halfBinShift);
    case 'root-raised-cosine':
      return raisedCosine(lattice, given('rollOff'), settings.halfBinShift).map(Math.sqrt);
    case 'martin':
      return realSpectrum(lattice, (bin) => PHYDYAS_SPECTRA[given('tones')][Math.abs(bin)] ?? 0);
    case 'constant-magnitude':
      return constantMagnitude(lattice, given('phasesDegrees'));
    case 'channel-matched':
      return channelMatched(lattice, spectrumOfTaps(lattice, given('channel'), 'channel'));
    case 'custom':
      return spectrumOfTaps(lattice, given('pulse'), 'pulse', lattice.size);
  }
}

/** The raised cosine at a frequency in units of its Nyquist bandwidth. */
export function raisedCosineAt(frequency: number, rollOff: number): number {
  const pastEdge = Math.abs(frequency) - 0.5;
  if (Math.abs(pastEdge) < rollOff / 2) return (1 - Math.sin((Math.PI * pastEdge) / rollOff)) / 2;
  return (1 - Math.sign(pastEdge)) / 2;
}

/** The DFT over a block of from `fewest` to K·M taps. */
export function spectrumOfTaps(lattice: Lattice, taps: Taps, name: string, fewest: number = 1): Float64Array {
  const { real, imaginary = real.map(() => 0) } = taps;
  if (real.length < fewest || real.length > lattice.size) {
    const wanted = `${fewest < lattice.size ? 'at most ' : ''}${lattice.size}`;
    throw new InputError(
      `the ${name} has ${real.length} taps, where fftSize times subsymbols asks for ${wanted}`,
    );
  }
  if (imaginary.length !== real.length) {
    throw new InputError(`the ${name} has ${real.length} real parts but ${imaginary.length} imaginary ones`);
  }
  const spectrum = allocateGrid(lattice);
  real.forEach((value, n) => spectrum.set([value, imaginary[n]], 2 * n));
  createFft64(lattice.size, 'forward').run(spectrum, spectrum);
  return spectrum;
}

function signedBin({ size }: Lattice, bin: number): number {
  return 2 * bin < size ? bin : bin - size;
}

function realSpectrum(lattice: Lattice, height: (signedBin: number) => number): Float64Array {
  return allocateGrid(lattice).map((_, i) => (i % 2 ? 0 : height(signedBin(lattice, i >> 1))));
}

/** Equations 40 and 41. For an even M, the bin left over lies below the centre. */
function dirichlet(lattice: Lattice): Float64Array {
  return realSpectrum(lattice, (bin) => Number(bin >= -(lattice.M >> 1) && bin <= (lattice.M - 1) >> 1));
}

/** Equations 42 and 43: half a sample earlier. */
function modifiedDirichlet(lattice: Lattice): Float64Array {
  const spectrum = dirichlet(lattice);
  multiplyGrid(
    spectrum,
    phasors64(lattice.size, (bin) => signedBin(lattice, bin) / (2 * lattice.size)),
  );
  return spectrum;
}

function raisedCosine(lattice: Lattice, rollOff: number, halfBinShift: boolean = false): Float64Array {
  return realSpectrum(lattice, (bin) =>
    raisedCosineAt((bin + (halfBinShift ? 0.5 : 0)) / lattice.M, rollOff),
  );
}

function constantMagnitude(lattice: Lattice, phasesDegrees: readonly number[]): Float64Array {
  const { K, M, size } = lattice;
  if (phasesDegrees.length !== size) {
    throw new InputError(
      `phasesDegrees has ${phasesDegrees.length} values, where fftSize times subsymbols is ${size}`,
    );
  }
  const spectrum = phasors64(size, (i) => phasesDegrees[Math.floor(i / M) + (i % M) * K] / 360);
  multiplyGrid(spectrum, twiddleGrid(lattice, 'forward'));
  transformAlongK(lattice, 'forward')(spectrum);
  return spectrum;
}

/** Theorem 5, over the active subcarriers: the columns that the channel weakens get more of the power. */
function channelMatched(lattice: Lattice, channel: Float64Array): Float64Array {
  const { M, size, subcarriers } = lattice;
  const meanPower = channel.reduce((sum, value) => sum + value ** 2, 0) / size;
  const spectrum = dirichlet(lattice);
  for (let bin = 0; bin < size; bin++) {
    if (powerAt(spectrum, bin) === 0) continue;
    const powers = Array.from(subcarriers, (k) => powerAt(channel, (k * M + bin) % size));
    if (!(Math.min(...powers) > NULL_POWER * meanPower)) {
      throw new InputError(
        'the channel has a null in the band, so no filter is matched to it; use dirichlet',
      );
    }
    multiplyAt(spectrum, bin, powers.reduce((sum, power) => sum + 1 / power, 0) ** 0.25, 0);
  }
  return spectrum;
}
