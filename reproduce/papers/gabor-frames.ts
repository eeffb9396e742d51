// Four papers on Gabor frames. They publish identities and plots more than figures, so most rows are errors.
import { Random } from '../../src/dsp/random.js';
import { powerToDb } from '../../src/support/decibels.js';
import { applyGains, diagonalise } from '../../src/transforms/gabor/hermitian.js';
import * as gabor from '../../src/transforms/gabor/index.js';
import { operationCounts } from '../../src/transforms/gabor/transform.js';
import { dot, fromReal } from '../../src/transforms/gabor/vectors.js';
import { EXACT, within, type Paper, type Row } from '../paper.js';

/** A relative error of 1e-12. */
const EXACT_DB = -240;

export function noise(count: number): Float64Array {
  const random = new Random(count);
  return Float64Array.from({ length: 2 * count }, () => random.gaussian());
}

function errorDb(actual: Float64Array, expected: Float64Array): number {
  const difference = actual.map((value, i) => value - expected[i]);
  return powerToDb(Math.max(dot(difference, difference) / dot(expected, expected), Number.EPSILON ** 2 / 4));
}

/** For a claim that two things are equal. */
export function identityRow(measured: string, actual: Float64Array, expected: Float64Array): Row {
  const bounds = { atMost: EXACT_DB };
  return {
    measured,
    unit: 'dB',
    published: bounds,
    ours: errorDb(actual, expected),
    gate: bounds,
    tolerance: EXACT,
    decimals: 0,
  };
}

/** Where a paper only shows that a system is a frame, the gate holds the bounds that LTFAT gives. */
function* frameRows(
  where: string,
  { lower, upper }: gabor.FrameBounds,
  expected: readonly number[],
): Iterable<Row> {
  for (const [i, ours] of [lower, upper].entries()) {
    const measured = `${where}: ${i === 0 ? 'lower' : 'upper'} frame bound`;
    yield {
      measured,
      published: { atLeast: 0 },
      ours,
      gate: within(1e-6, expected[i]),
      tolerance: EXACT,
      decimals: 6,
    };
  }
}

const diagonalising: Paper = {
  name: 'gabor-diagonal',
  authors: 'H. Bölcskei, H. G. Feichtinger and F. Hlawatsch',
  title: 'Diagonalizing the Gabor frame operator',
  *rows() {
    const figures = [
      {
        where: 'Fig. 1, Zak domain',
        window: gabor.periodicGaussian(4096, 32),
        hop: 256,
        channels: 512,
        length: 4096,
        bounds: [1.6692536833, 2.360681198],
      },
      {
        where: 'Fig. 2, time domain',
        window: gabor.firWindow('hann', 16),
        hop: 12,
        channels: 16,
        length: 144,
        bounds: [0.686291501, 16],
      },
    ];
    for (const { where, window, length, bounds, ...lattice } of figures) {
      yield* frameRows(where, gabor.frameBounds(window, lattice, length), bounds);
      const signal = noise(length);
      const [dual, tight] = (['dual', 'tight'] as const).map((kind) =>
        gabor.canonicalWindow(kind, window, lattice, length),
      );
      yield identityRow(
        `${where}: round trip with the dual`,
        gabor.inverseDgt(gabor.dgt(signal, window, lattice), dual, lattice),
        signal,
      );
      yield identityRow(
        `${where}: round trip with the tight window`,
        gabor.inverseDgt(gabor.dgt(signal, tight, lattice), tight, lattice),
        signal,
      );
    }
  },
};

const frameTheory: Paper = {
  name: 'gabor-frames',
  authors: 'H. Bölcskei',
  title: 'Gabor expansion and frame theory',
  *rows() {
    const vectors = [
      [1, 0],
      [0, 1],
      [-1, 1],
      [-1, -0.5],
    ];
    const entry = (i: number, k: number): number =>
      vectors.reduce((sum, vector) => sum + vector[i] * vector[k], 0);
    const system = diagonalise(fromReal([entry(0, 0), entry(0, 1), entry(1, 0), entry(1, 1)]), 2);
    yield identityRow(
      'Section 4.10: the bounds 2 and 13/4',
      system.values.toSorted(),
      Float64Array.of(2, 13 / 4),
    );
    const gains = system.values.map((value) => 26 / value);
    const duals = Float64Array.from(
      vectors.flatMap((vector) => [...applyGains(system, gains, fromReal(vector))]),
    );
    yield identityRow('Section 4.10: the four dual vectors', duals, fromReal([9, 2, 2, 12, -7, 10, -10, -8]));
    const { lower, upper } = gabor.frameBounds(gabor.periodicGaussian(64, 1), { hop: 8, channels: 8 }, 64);
    yield identityRow(
      'Theorem 5.12: a Gaussian at critical density has a lower bound of 0',
      Float64Array.of(upper - lower),
      Float64Array.of(upper),
    );
  },
};

const multiwindow: Paper = {
  name: 'gabor-multiwindow',
  authors: 'M. Zibulski and Y. Y. Zeevi',
  title: 'Discrete multiwindow Gabor-type transforms',
  *rows() {
    const lattice = { hop: 20, channels: 30 };
    const windows = [0.625, 2.5].map((ratio) => gabor.periodicGaussian(480, ratio));
    const frame = new gabor.GaborFrame(windows, lattice, 480);
    yield* frameRows('Section VI, two Gaussians of assumed widths', frame.bounds, [1.71021, 4.39759]);
    const signal = noise(480);
    const back = gabor.inverseMultiwindowDgt(
      gabor.multiwindowDgt(signal, windows, lattice),
      frame.canonicalWindows('dual'),
      lattice,
    );
    yield identityRow('Section VI: round trip with the joint duals', back, signal);
  },
};

const longWindows: Paper = {
  name: 'gabor-factorisation',
  authors: 'P. L. Søndergaard',
  title: 'Efficient algorithms for the discrete Gabor transform with a long FIR window',
  *rows() {
    const lattice = { hop: 40, channels: 60 };
    const [signal, window] = [noise(1800), noise(200)];
    for (const method of ['factorisation', 'blocks'] as const) {
      yield identityRow(
        `Sections 3 and 4: ${method} against folding`,
        gabor.dgt(signal, window, lattice, method),
        gabor.dgt(signal, window, lattice, 'folding'),
      );
    }
    const { folding, factorisation } = operationCounts(0, lattice, 1800);
    yield {
      measured: 'Fig. 8.1: the window at which factorisation overtakes folding (timed there, counted here)',
      unit: 'samples',
      published: 250,
      ours: Math.round((factorisation - folding) / (operationCounts(1, lattice, 1800).folding - folding)),
      gate: within(1, 315),
      tolerance: { reproduced: 25, close: 75 },
    };
  },
};

export const papers: readonly Paper[] = [diagonalising, frameTheory, multiwindow, longWindows];
