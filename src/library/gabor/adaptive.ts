// Transforms whose resolution changes along time or along frequency.
import { checkSettings } from '../../config/validate.js';
import { requireChoice, requireList } from '../../support/arguments.js';
import { Type } from '../../support/bundled/typebox.js';
import { InputError, requireInteger } from '../../support/errors.js';
import { Choice, Settings } from '../../support/schema.js';
import { constantQFilters, filterFrame, type ConstantQScale } from '../../transforms/gabor/constant-q.js';
import { MAX_COEFFICIENTS, MAX_LENGTH } from '../../transforms/gabor/lattice.js';
import { NonstationaryFrame as Frame, type Segment } from '../../transforms/gabor/nonstationary.js';
import { SlicedTransform } from '../../transforms/gabor/sliced.js';
import { FIR_WINDOW_NAMES } from '../../transforms/gabor/windows.js';
import { countOf, requireFinite, requireReal } from './values.js';

export type { ConstantQScale };

export interface NonstationaryFrame {
  /** The coefficients of each segment. */
  analyse(signal: Float64Array): Float64Array[];
  /** The signal whose coefficients are nearest to these. */
  invert(coefficients: readonly Float64Array[]): Float64Array;
}

export interface ConstantQ extends NonstationaryFrame {
  /** Of the channels, ascending, in turns per sample. */
  readonly centres: readonly number[];
}

export interface SlicedConstantQ {
  readonly centres: readonly number[];
  /** Half a slice. */
  readonly hop: number;
  /** The channels of the slice that ends with these `hop` samples. */
  analyse(samples: Float64Array): Float64Array[];
  /** Takes the slices in order. What it gives lags what `analyse` took by one hop. */
  invert(channels: readonly Float64Array[]): Float64Array;
}

const LEAST_FILTER_BINS = 16;
const Scale = Settings({
  lowest: Type.Number(),
  highest: Type.Number(),
  binsPerOctave: Type.Integer(),
  window: Type.Optional(Choice(FIR_WINDOW_NAMES)),
});
const Segments = Type.Array(Settings({ centre: Type.Integer(), taps: Type.Any(), size: Type.Integer() }));

/** Windows of your own choice, on the samples of a signal or on the bins of its DFT. They must cover them all. */
export function createNonstationaryFrame(
  domain: 'time' | 'frequency',
  segments: readonly Segment[],
  length: number,
): NonstationaryFrame {
  requireChoice('domain', domain, ['time', 'frequency']);
  const copies = checkSettings(Segments, segments, 'segments').map(({ centre, taps, size }, i) => {
    requireReal(`the taps of segment ${i}`, taps);
    requireFinite(`the taps of segment ${i}`, taps);
    return { centre, size, taps: (taps as Float64Array).slice() };
  });
  const frame = new Frame(domain, copies, length);
  requireInteger(
    'the number of coefficients',
    Math.round(frame.redundancy * length),
    length,
    MAX_COEFFICIENTS,
  );
  return invertible(frame);
}

/** Filters on a logarithmic scale, on both sides of zero, with flat ones at zero and at the edge of the band. */
export function createConstantQ(scale: ConstantQScale, length: number): ConstantQ {
  const frame = constantQFrame(scale, length);
  return { ...invertible(frame), centres: centresOf(frame) };
}

/** The same on an endless stream, in slices that overlap by half. */
export function createSlicedConstantQ(scale: ConstantQScale, sliceSamples: number): SlicedConstantQ {
  const frame = constantQFrame(scale, sliceSamples);
  const sliced = new SlicedTransform(frame, sliceSamples >> 2);
  return {
    centres: centresOf(frame),
    hop: sliced.hop,
    analyse(samples) {
      countOf('samples', samples, sliced.hop);
      return sliced.analyse(samples);
    },
    invert(channels) {
      requireCoefficients('channels', channels, frame);
      return sliced.synthesise(channels).slice();
    },
  };
}

function constantQFrame(scale: ConstantQScale, length: number): Frame {
  const filters = constantQFilters(checkSettings(Scale, scale, 'scale'));
  requireInteger('the length of a constant-Q transform', length, LEAST_FILTER_BINS, MAX_LENGTH);
  return filterFrame(filters, length, LEAST_FILTER_BINS);
}

function centresOf({ segments, length }: Frame): number[] {
  return segments.map(({ centre }) => centre / length);
}

function invertible(frame: Frame): NonstationaryFrame {
  frame.requireCover();
  let dual: Frame | undefined;
  return {
    analyse(signal) {
      countOf('signal', signal, frame.length);
      return frame.analyse(signal);
    },
    invert(coefficients) {
      requireCoefficients('coefficients', coefficients, frame);
      if (frame.isPainless) return (dual ??= frame.canonical('dual')).synthesise(coefficients);
      const { solution, converged, steps } = frame.invert(coefficients);
      if (!converged) throw new InputError(`the inversion had not settled after ${steps} steps`);
      return solution;
    },
  };
}

function requireCoefficients(name: string, lists: readonly Float64Array[], { segments }: Frame): void {
  requireList(name, lists, segments.length, segments.length);
  segments.forEach(({ size }, i) => countOf(`${name}[${i}]`, lists[i], size));
}
