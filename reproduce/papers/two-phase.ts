import { bestAutocorrelation, designTwoPhasePulse } from '../../src/design/fbmc/two-phase.js';
import { attenuationDb, stopBandEnergy } from '../../src/design/prototype/metrics.js';
import { dot, scaled } from '../../src/design/solvers/vectors.js';
import { phydyasPulse } from '../../src/waveforms/phydyas.js';
import { DECIBELS, within, type Paper, type Row } from '../paper.js';

const FFT_SIZE = 8;
const EDGE_TURNS = 1 / FFT_SIZE;
const TABLE_1_POINTS = 2048;
const MARGIN_DB = 0.2;
const ENERGY_MARGIN = 1.03;

/** φ, then the attenuation in dB and the stop-band energy. */
type Entry = readonly [number, number, number];

const TABLE_1: readonly Entry[] = [
  [6e-4, 105.16, 1.6808e-7],
  [1e-3, 105.36, 1.6283e-7],
  [4e-3, 106.95, 1.2334e-7],
  [8e-3, 109.67, 7.068e-8],
  [1.2e-2, 116.86, 3.338e-8],
];
const TABLE_2: readonly Entry[] = [
  [6e-4, 52.23, 1.6957e-7],
  [1e-3, 52.35, 1.6394e-7],
  [4e-3, 53.14, 1.2434e-7],
  [8e-3, 54.48, 7.2396e-8],
  [1.2e-2, 58.16, 3.3758e-8],
];
const TABLE_3: readonly Entry[] = [
  [6e-4, 38.82, 4.6365e-6],
  [4e-3, 38.94, 4.4688e-6],
  [1.2e-2, 39.25, 4.0704e-6],
];

export const paper: Paper = {
  name: 'two-phase',
  authors: 'J. Wen, J. Hua, Z. Xu, W. Lu and J. Li',
  title: 'Two-Phase Prototype Filter Design for FBMC Systems',
  *rows() {
    for (const [ripple, levelDb, energy] of TABLE_1) {
      const lags = bestAutocorrelation({ fftSize: FFT_SIZE, overlap: 4, ripple }, TABLE_1_POINTS);
      const filter = Float64Array.of(...lags.slice(1).reverse(), ...lags);
      yield attenuationRow(`Table 1, φ = ${ripple}`, levelDb, filter);
      yield energyRow(`Table 1, φ = ${ripple}`, energy, integralOfSpectrum(lags));
    }
    yield* pulseRows('Table 2, K = 4', 4, TABLE_2, [39.8582, 1.0759e-5]);
    yield* pulseRows('Table 3, K = 3', 3, TABLE_3, [32.5643, 8.0357e-5]);
  },
};

function* pulseRows(
  table: string,
  overlap: number,
  entries: readonly Entry[],
  phydyas: readonly number[],
): Iterable<Row> {
  const reference = phydyasPulse(FFT_SIZE, overlap);
  yield attenuationRow(`Table 3, K = ${overlap}, PHYDYAS`, phydyas[0], reference);
  yield energyRow(
    `Table 3, K = ${overlap}, PHYDYAS`,
    phydyas[1],
    energyOf(scaled(reference, 1 / (overlap * FFT_SIZE))),
  );
  for (const [ripple, levelDb, energy] of entries) {
    const pulse = designTwoPhasePulse({ fftSize: FFT_SIZE, overlap, ripple });
    yield attenuationRow(`${table}, φ = ${ripple}`, levelDb, pulse);
    yield energyRow(`${table}, φ = ${ripple}`, energy, energyOf(pulse));
    if (ripple === entries[0][0])
      yield interferenceRow(`${table}, φ = ${ripple}`, overlap === 4 ? 6.1 : 7.7, pulse);
  }
}

/** The paper's energy is the integral of the spectrum from the edge to π. */
function energyOf(pulse: Float64Array): number {
  return Math.PI * dot(pulse, pulse) * stopBandEnergy(pulse, EDGE_TURNS);
}

function integralOfSpectrum(lags: Float64Array): number {
  const edge = 2 * Math.PI * EDGE_TURNS;
  return lags.reduce(
    (sum, lag, i) => sum + lag * (i === 0 ? Math.PI - edge : (-2 * Math.sin(i * edge)) / i),
    0,
  );
}

function attenuationRow(where: string, published: number, taps: Float64Array): Row {
  return {
    measured: `${where}: attenuation`,
    unit: 'dB',
    published,
    ours: attenuationDb(taps, EDGE_TURNS),
    gate: { atLeast: published - MARGIN_DB },
    tolerance: DECIBELS,
    better: 'higher',
    decimals: 2,
  };
}

function energyRow(where: string, energy: number, ours: number): Row {
  const published = Number((1e7 * energy).toPrecision(5));
  return {
    measured: `${where}: stop-band energy`,
    unit: '10⁻⁷',
    published,
    ours: 1e7 * ours,
    gate: { atMost: ENERGY_MARGIN * published },
    tolerance: { reproduced: 0.03 * published, close: 0.1 * published },
    better: 'lower',
    decimals: 4,
  };
}

function interferenceRow(where: string, published: number, pulse: Float64Array): Row {
  let sum = 0;
  for (let lag = FFT_SIZE; lag < pulse.length; lag += FFT_SIZE)
    sum += 2 * Math.abs(dot(pulse.subarray(lag), pulse));
  return {
    measured: `${where}: ISI in time`,
    unit: '10⁻⁴',
    published,
    ours: (1e4 * sum) / dot(pulse, pulse),
    gate: within(0.1, published),
    tolerance: { reproduced: 0.1, close: 0.5 },
    decimals: 2,
  };
}
