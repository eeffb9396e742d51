import { designWindowFilter, type WindowFilterGoal } from '../../src/design/window-filter/index.js';
import { wolaEmissionDb } from '../../src/design/window-filter/metrics.js';
import { autocorrelation } from '../../src/design/solvers/vectors.js';
import { spectrumAt } from '../../src/design/window-filter/subband.js';
import { createFft64 } from '../../src/dsp/fft/index.js';
import { Random } from '../../src/dsp/random.js';
import { DECIBELS, within, type Paper, type Row } from '../paper.js';

export const paper: Paper = {
  name: 'window-filter',
  authors: 'M.-F. Tang and B. Su',
  title: 'Joint window and filter optimization for new waveforms in multicarrier systems',
  *rows() {
    yield* quotedLevels();
    yield* leadsOfJointDesign();
    yield* efficiencyTable();
    yield* noiseRatioTable();
  },
};

type Method = 'joint' | 'pure filter' | 'pure window' | 'WOLA';
type Changes = Partial<WindowFilterGoal>;

/** Section 5.1. WOLA's ramp is as long as the filter. */
export const PAPER_GOAL: WindowFilterGoal = {
  fftSize: 128,
  subcarriers: 12,
  prefixSamples: 32,
  guardSubcarriers: 3.5,
  taps: 17,
  rippleDb: 0.5,
  snrLossDb: 0.5,
};
const GATE_DB = 0.3;

export function emissionOf(method: Method, changes: Changes = {}): number {
  const goal = { ...PAPER_GOAL, ...changes };
  if (method === 'WOLA') return wolaEmissionDb(goal, goal.taps);
  const restriction = {
    joint: {},
    'pure filter': { snrLossDb: 0 },
    'pure window': { taps: 1, snrLossDb: 1.2 },
  };
  return designWindowFilter({ ...goal, ...restriction[method] }).metrics.emissionDb;
}

/** Only the joint problem is not convex, so only there can a level rightly come out lower than expected. */
function emissionRow(
  where: string,
  method: Method,
  changes: Changes,
  published: number,
  expectedDb: number,
): Row {
  return {
    measured: `${where}: emission, ${method}`,
    unit: 'dB',
    published,
    ours: emissionOf(method, changes),
    gate: method === 'joint' ? { atMost: expectedDb + GATE_DB } : within(GATE_DB, expectedDb),
    tolerance: DECIBELS,
    better: 'lower',
  };
}

function* quotedLevels(): Iterable<Row> {
  const wide = { guardSubcarriers: 8.5 };
  yield emissionRow('Fig. 6, η = 8.5', 'joint', wide, -63, -68.22);
  yield emissionRow('Fig. 6, η = 8.5, γ = 1.2 dB', 'joint', { ...wide, snrLossDb: 1.2 }, -67, -72.12);

  const short = { prefixSamples: 23 };
  yield emissionRow('§5.7, L = 23', 'joint', short, -44, -43.62);
  yield emissionRow('§5.7, L = 23, 23 taps', 'pure filter', { ...short, taps: 23 }, -44, -43.06);
  yield emissionRow('§5.7, L = 23', 'pure window', short, -29.83, -29.1);
  yield emissionRow('§5.7, L = 23', 'WOLA', short, -26.56, -26.14);

  const narrow = { guardSubcarriers: 1 };
  yield emissionRow('§5.8, η = 1', 'joint', narrow, -28.67, -27.27);
  yield emissionRow('§5.8, η = 1', 'pure filter', narrow, -24.51, -22.63);
  yield emissionRow('§5.8, η = 1', 'pure window', narrow, -20.87, -21.54);

  const tight = { ...narrow, prefixSamples: 8, taps: 9 };
  yield emissionRow('§5.9, η = 1, L = 8, 9 taps', 'joint', tight, -31, -25.56);
  yield emissionRow('§5.9, η = 1, L = 8, 9 taps', 'pure filter', tight, -31, -17.97);
}

/** The text gives no levels for these curves, only that the joint design's is the lowest. */
function* leadsOfJointDesign(): Iterable<Row> {
  const figures = [
    { figure: 6, guardSubcarriers: 8.5, leadsDb: [6.7, 28.28, 17.39] },
    { figure: 7, guardSubcarriers: 3.5, leadsDb: [5.5, 13.71, 17.76] },
  ];
  for (const { figure, guardSubcarriers, leadsDb } of figures) {
    const jointDb = emissionOf('joint', { guardSubcarriers });
    for (const [i, method] of (['pure filter', 'pure window', 'WOLA'] as const).entries()) {
      yield {
        measured: `Fig. ${figure}, η = ${guardSubcarriers}: lead of joint over ${method}`,
        unit: 'dB',
        published: { atLeast: 0 },
        ours: emissionOf(method, { guardSubcarriers }) - jointDb,
        gate: { atLeast: leadsDb[i] - GATE_DB },
        tolerance: DECIBELS,
      };
    }
  }
}

/** Table 2 gives the efficiency, P / (P + η), that reaches −30, −40, −50 and −60 dB. We design for that η. */
function* efficiencyTable(): Iterable<Row> {
  const lines: { method: Method; rippleDb?: number; guards: number[]; expectedDb: number[] }[] = [
    { method: 'joint', guards: [1.5, 2.7, 4.7, 6.7], expectedDb: [-29.1, -38.9, -50, -59.4] },
    { method: 'joint', rippleDb: 1, guards: [0.7, 2.5, 4, 6.2], expectedDb: [-29, -40, -49.2, -59.5] },
    { method: 'pure filter', guards: [2, 3.5, 5.7, 8.2], expectedDb: [-30.1, -40.1, -49.8, -60.2] },
    {
      method: 'pure filter',
      rippleDb: 1,
      guards: [1.2, 3.2, 5.5, 7.7],
      expectedDb: [-29.7, -39.7, -50.3, -59.8],
    },
    { method: 'pure window', guards: [3.2, 8.5], expectedDb: [-29.9, -39.9] },
    { method: 'WOLA', guards: [4.2, 6.7, 8.2], expectedDb: [-29.3, -39.9, -46.4] },
  ];
  for (const { method, rippleDb, guards, expectedDb } of lines) {
    for (const [i, guardSubcarriers] of guards.entries()) {
      const where = `Table 2, η = ${guardSubcarriers}${rippleDb ? `, α = ${rippleDb} dB` : ''}`;
      const changes = { guardSubcarriers, rippleDb: rippleDb ?? PAPER_GOAL.rippleDb };
      yield emissionRow(where, method, changes, -30 - 10 * i, expectedDb[i]);
    }
  }
}

function* noiseRatioTable(): Iterable<Row> {
  const lines = [
    { rippleDb: 0.3, published: [0.8473, 0.9713, 0.9992], expected: [0.847, 0.971, 0.999] },
    { rippleDb: 0.5, published: [0.7465, 0.8897, 0.9615], expected: [0.74, 0.888, 0.961] },
    { rippleDb: 1, published: [0.357, 0.5884, 0.7913], expected: [0.365, 0.601, 0.81] },
  ];
  for (const { rippleDb, published, expected } of lines) {
    const ratios = noiseRatios(designWindowFilter({ ...PAPER_GOAL, rippleDb }).design.taps);
    for (const [i, margin] of [0.03, 0.05, 0.07].entries()) {
      yield {
        measured: `Table 1, α = ${rippleDb} dB: chance of a noise ratio within 1 ± ${margin}`,
        published: published[i],
        ours: ratios.filter((ratio) => Math.abs(ratio - 1) < margin).length / ratios.length,
        gate: within(0.01, expected[i]),
        tolerance: { reproduced: 0.025, close: 0.05 },
        decimals: 3,
      };
    }
  }
}

const CHANNELS = 100_000;
const CHANNEL_TAPS = 17;

/** Equation (16): the noise after equalising a random channel and the filter, over that for the channel alone. */
function noiseRatios(taps: readonly number[]): Float64Array {
  const { fftSize, subcarriers } = PAPER_GOAL;
  const lags = autocorrelation(Float64Array.from(taps));
  const filterPowers = Array.from({ length: subcarriers }, (_, k) =>
    spectrumAt(lags, (2 * Math.PI * (k - (subcarriers - 1) / 2)) / fftSize),
  );
  const random = new Random(1);
  const fft = createFft64(fftSize, 'forward');
  const channel = new Float64Array(2 * fftSize);
  const gains = new Float64Array(2 * fftSize);
  return Float64Array.from({ length: CHANNELS }, () => {
    for (let i = 0; i < 2 * CHANNEL_TAPS; i++) channel[i] = random.gaussian();
    fft.run(channel, gains);
    const noises = filterPowers.map((_, k) => 1 / (gains[2 * k] ** 2 + gains[2 * k + 1] ** 2));
    return (
      noises.reduce((sum, noise, k) => sum + noise / filterPowers[k], 0) / noises.reduce((a, b) => a + b)
    );
  });
}
