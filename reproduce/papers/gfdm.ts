import { meanSquareError } from '../../src/design/gfdm/errors.js';
import { channelGains } from '../../src/waveforms/gfdm/channel.js';
import { leakageDb, powerDensity } from '../../src/design/gfdm/spectrum.js';
import { powerAt } from '../../src/waveforms/gfdm/grid.js';
import { gfdm, type GfdmWaveform } from '../../src/waveforms/gfdm/index.js';
import type { GfdmSettings } from '../../src/waveforms/gfdm/settings.js';
import { gfdmUsers } from '../../src/waveforms/gfdm/users.js';
import { DECIBELS, within, type Paper, type Row } from '../paper.js';
import { interferenceDb, peakToAverageDb, rayleighChannel, simulatedMse } from './gfdm-trials.js';

type Choices = Partial<GfdmSettings>;

const RC: Choices = { filter: 'raised-cosine', rollOff: 0.7 };
const RRC: Choices = { filter: 'root-raised-cosine', rollOff: 1 };
const MODIFIED: Choices = { filter: 'modified-dirichlet' };
const STATIC_CHANNEL = {
  real: [-0.1518, 0.2701, 0.5703, -0.09],
  imaginary: [0.6475, 0.3063, 0.0767, 0.2274],
};
const SNRS_DB = [10, 20, 30];
/** The higher the SNR, the more of the error comes from a few deep fades. */
const RAYLEIGH_BLOCKS = [3000, 10_000, 30_000];

/** Where the paper has only a plot, the row checks its claim, and the gate comes from an independent float64 model. */
export const paper: Paper = {
  name: 'gfdm',
  authors: 'P.-C. Chen, B. Su and Y. Huang',
  title: 'Matrix Characterization for GFDM: Low Complexity MMSE Receivers and Optimal Filters',
  *rows() {
    yield* leakageRows();
    yield* filterRows();
    yield* whiteNoiseRows();
    for (const snrDb of SNRS_DB) yield* rayleighRows(snrDb);
    yield* zeroForcingRows();
    yield* peakRows();
    yield* multiUserRows();
  },
};

/** Fully loaded, with the paper's prefix of a quarter of the block. */
function waveformOf(K: number, M: number, choices: Choices = {}): GfdmWaveform {
  const lattice = { fftSize: K, subsymbols: M, subcarriers: K, cyclicPrefix: (K * M) / 4 };
  return gfdm.create({ subcarrierSpacingHz: 15e3, ...lattice, ...choices });
}

/** A figure that a formula gives, met to within a share of it. */
function formulaRow(measured: string, published: number, ours: number, share: number): Row {
  const tolerance = { reproduced: share * published, close: 3 * share * published };
  const decimals = Math.max(2, 3 - Math.ceil(Math.log10(published)));
  const rounded = (value: number): number => Number(value.toFixed(decimals));
  const gate = { atLeast: rounded((1 - share) * published), atMost: rounded((1 + share) * published) };
  return { measured, published: rounded(published), ours, gate, tolerance, decimals };
}

export function* leakageRows(): Iterable<Row> {
  const block = { subcarriers: 99, guardSubsymbols: 1, cyclicPrefix: 16 };
  const cases = [
    ['OFDM', waveformOf(1920, 1, { subcarriers: 1386, cyclicPrefix: 16 }), [-35.1, -37.1]],
    ['Dirichlet', waveformOf(128, 15, block), [-47.7, -51.5]],
    ['modified Dirichlet', waveformOf(128, 15, { ...block, ...MODIFIED }), [-48, -51.8]],
    ['raised cosine', waveformOf(128, 15, { ...block, ...RC, rollOff: 0.5 }), [-51, -54.8]],
  ] as const;
  for (const [name, { pulse }, levelsDb] of cases) {
    const density = powerDensity(pulse);
    for (const [i, guard] of [1, 6].entries()) {
      const bands = {
        centre: 0,
        inBandTo: 49.5 / 128,
        outOfBandFrom: (49.5 + guard) / 128,
        outOfBandTo: 0.55,
      };
      yield {
        measured: `Table II, ${name}, guard of ${guard}: leakage`,
        unit: 'dB',
        published: levelsDb[i],
        ours: leakageDb(density, { ...bands, converterRollOff: 0.1 }),
        gate: within(0.1, levelsDb[i]),
        tolerance: { reproduced: 0.1, close: 1 },
        decimals: 2,
      };
    }
  }
}

/** The noise gains that the paper prints are not those of its definition, but the means of 1/|G|. */
export function* filterRows(): Iterable<Row> {
  for (const [name, choices, printed, model] of [
    ['RC', RC, 1.08, 1.269],
    ['RRC', RRC, 1.25, 2.207],
  ] as const) {
    const { noiseGain, filter } = waveformOf(8, 5, choices).pulse;
    const inverses = Array.from({ length: 40 }, (_, i) => powerAt(filter.response, i) ** -0.5);
    yield {
      ...formulaRow(`8×5, ${name}: noise gain as defined`, printed, noiseGain, 0.01),
      gate: within(0.002, model),
      decimals: 3,
    };
    yield formulaRow(
      `8×5, ${name}: the printed noise gain, as the mean of 1/abs(G)`,
      printed,
      inverses.reduce((a, b) => a + b) / 40,
      0.01,
    );
  }
  const singular = waveformOf(8, 4, { ...RC, allowSingular: true, receiver: 'zero-forcing' });
  const floor = meanSquareError(singular.createEqualiser(), channelGains(singular.pulse, { real: [1] }), 0);
  yield formulaRow('Fig. 8, 8×4, RC has one zero: error floor of the pseudo-inverse', 1 / 32, floor, 0.01);
}

export function* whiteNoiseRows(): Iterable<Row> {
  const trial = { snrDb: 10, blocks: 2000, drawChannel: () => ({ real: [1], imaginary: [0] }) };
  const errorOf = (choices: Choices): number => simulatedMse(waveformOf(8, 4, choices), trial);
  yield formulaRow(
    'Theorem 4, white noise, 10 dB: MSE of zero forcing',
    0.1,
    errorOf({ receiver: 'zero-forcing' }),
    0.02,
  );
  yield formulaRow('Theorem 6, white noise, 10 dB: MSE of MMSE', 1 / 11, errorOf({}), 0.02);
}

export function* rayleighRows(snrDb: number): Iterable<Row> {
  const index = SNRS_DB.indexOf(snrDb);
  const blocks = RAYLEIGH_BLOCKS[index];
  const errorOf = (choices: Choices): number =>
    simulatedMse(waveformOf(8, 5, choices), { snrDb, blocks, drawChannel: rayleighChannel });
  const where = `Rayleigh, 8×5, ${snrDb} dB`;
  // The mean of 1/(1 + SNR·|C|²) over an exponential |C|².
  const least = [0.2015, 0.0408, 0.00634][index];
  yield formulaRow(`Hypothesis 1, ${where}: MSE, Dirichlet`, least, errorOf({}), 0.05);
  for (const [name, choices, models, mostLoss] of [
    ['RC', RC, [0.222, 0.0478, 0.00765], 1.05],
    ['RRC', RRC, [0.247, 0.0632, 0.0116], 1.25],
  ] as const) {
    const exact = errorOf({ ...choices, receiver: 'exact-mmse' });
    yield {
      ...formulaRow(`Hypothesis 1, ${where}: MSE, ${name}`, models[index], exact, 0.05),
      published: { atLeast: least },
    };
    yield {
      measured: `Fig. 10, ${where}, ${name}: MSE of approximated over exact MMSE`,
      published: { atLeast: 1 },
      ours: errorOf({ ...choices, receiver: 'approximated-mmse' }) / exact,
      gate: { atLeast: 1, atMost: mostLoss },
      tolerance: { reproduced: 0, close: 0.01 },
      decimals: 2,
    };
  }
}

function* zeroForcingRows(): Iterable<Row> {
  const matched = waveformOf(8, 4, {
    filter: 'channel-matched',
    channel: STATIC_CHANNEL,
    receiver: 'zero-forcing',
  });
  const inStatic = simulatedMse(matched, { snrDb: 0, blocks: 10_000, drawChannel: () => STATIC_CHANNEL });
  yield formulaRow('Theorem 5, static channel, 8×4: MSE over noise, optimal filter', 17.569, inStatic, 0.02);

  const trial = { snrDb: 0, blocks: 20_000, drawChannel: rayleighChannel, leastBinPower: 1e-3 };
  const [unitary, shaped] = [{}, RC].map((choices) =>
    waveformOf(8, 5, { ...choices, receiver: 'zero-forcing' }),
  );
  const beta = simulatedMse(unitary, trial);
  const measured = 'Equation 38, Rayleigh without fades of 30 dB, 8×5';
  yield { ...formulaRow(`${measured}: β`, 6.23, beta, 0.05), published: { atLeast: 1 } };
  yield formulaRow(
    `${measured}: MSE of RC over that of Dirichlet`,
    shaped.pulse.noiseGain,
    simulatedMse(shaped, trial) / beta,
    0.02,
  );
}

function* peakRows(): Iterable<Row> {
  const peakDb = (K: number, M: number, choices?: Choices): number =>
    peakToAverageDb(waveformOf(K, M, choices), 20_000);
  const raisedCosineDb = peakDb(32, 16, { ...RC, allowSingular: true });
  for (const [name, levelDb] of [
    ['OFDM', peakDb(512, 1)],
    ['Dirichlet', peakDb(32, 16)],
    ['modified Dirichlet', peakDb(32, 16, MODIFIED)],
  ] as const) {
    yield leadRow(
      `Fig. 13, 32×16, 1% of blocks: PAPR of RC over ${name}`,
      raisedCosineDb - levelDb,
      within(0.2, 0.25),
    );
  }
}

/**
 * The paper's channels fade, and these are flat. Its receiver inverts the whole block, and so takes in the other
 * user's bins; a user's own receiver here leaves them out.
 */
export function* multiUserRows(): Iterable<Row> {
  const levelsDb = (K: number, M: number, width: number, choices: Choices): number[] => {
    const lattice = { subcarrierSpacingHz: 15e3, fftSize: K, subsymbols: M, cyclicPrefix: 0 };
    const settings = { ...lattice, ...choices, receiver: 'zero-forcing' } as const;
    const [victim, neighbour] = gfdmUsers(
      settings,
      [-K / 2, 0].map((first) => [{ first, last: first + width - 1 }]),
    );
    const whole = gfdm.create({ ...settings, subcarriers: K });
    return [whole, victim].map((receiver) => interferenceDb(receiver, width, neighbour, 0.2));
  };
  const [ofdmaDb] = levelsDb(480, 1, 210, {});
  const [[dirichletDb], [modifiedDb], [raisedCosineDb, ownBinsDb]] = [{}, MODIFIED, RC].map((choices) =>
    levelsDb(32, 15, 15, { ...choices, guardSubsymbols: 1 }),
  );
  const measured = 'Fig. 15, flat channel, a user 0.2 bins off: interference';
  yield leadRow(`${measured}, OFDMA over Dirichlet`, ofdmaDb - dirichletDb, within(0.5, 33.3));
  yield leadRow(`${measured}, OFDMA over modified Dirichlet`, ofdmaDb - modifiedDb, within(0.5, 33.3));
  yield leadRow(`${measured}, RC over OFDMA`, raisedCosineDb - ofdmaDb, within(0.5, -5));
  yield leadRow(`${measured}, RC on its own bins alone over Dirichlet`, ownBinsDb - dirichletDb, {
    atMost: 2,
  });
}

function leadRow(measured: string, ours: number, gate: Row['gate']): Row {
  return {
    measured,
    unit: 'dB',
    published: { atLeast: 0 },
    ours,
    gate,
    tolerance: { ...DECIBELS, reproduced: 0 },
  };
}
