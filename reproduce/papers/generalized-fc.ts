import { designFc } from '../../src/design/fc/designer.js';
import { evaluateWindows, type FcMetrics } from '../../src/design/fc/evaluation.js';
import { DESIGN_CASES, USUAL_PENALTY, type FcRequest } from '../../src/design/fc/request.js';
import {
  fcOfdmMultiplications,
  fftMultiplications,
} from '../../src/transforms/fast-convolution/operation-counts.js';
import { DECIBELS, EXACT, exactly, within, type Paper, type Row } from '../paper.js';

/** The gates lie this far above what an independent float64 model of the same designs gives. */
const MSE_MARGIN_DB = 0.7;
const SCR_MARGIN_DB = 0.5;

/** The paper leaves out the spacing, the prefix and the width of the passband. Its receiver is not early. */
const EXAMPLE_1: FcRequest = {
  parameters: { longSize: 128, hop: 64, shortSize: 32, ofdmSize: 128, subcarriers: 24 },
  subcarrierSpacingHz: 15e3,
  prefixes: [9],
  earlySamples: [0],
  equalised: true,
  guardHz: 180e3,
  scrDb: -50,
  passbandBins: 3,
  transitionBins: 6,
  penalty: USUAL_PENALTY,
  ...DESIGN_CASES.I,
};
const QUARTER_OVERLAP = { ...EXAMPLE_1, parameters: { ...EXAMPLE_1.parameters, hop: 96 } };
const EXAMPLE_2: FcRequest = {
  ...EXAMPLE_1,
  parameters: { longSize: 256, hop: 128, shortSize: 16, ofdmSize: 128, subcarriers: 12 },
  scrDb: -40,
  passbandBins: 1,
  transitionBins: 3,
};
const EXAMPLE_3A: FcRequest = {
  ...EXAMPLE_1,
  parameters: { longSize: 4096, hop: 2048, shortSize: 256, ofdmSize: 512, subcarriers: 300 },
  prefixes: [36],
  passbandBins: 75,
  transitionBins: 12,
};
const EXAMPLE_3B: FcRequest = {
  ...EXAMPLE_1,
  parameters: { longSize: 2048, hop: 1024, shortSize: 256, ofdmSize: 1024, subcarriers: 300 },
  prefixes: [72],
  passbandBins: 37,
  transitionBins: 6,
};

export const paper: Paper = {
  name: 'generalized-fc',
  authors: 'J. Yli-Kaakinen, T. Levanen, A. Palin, M. Renfors and M. Valkama',
  title: 'Generalized Fast-Convolution-based Filtered-OFDM: Techniques and Application to 5G New Radio',
  *rows() {
    yield* fixedWeightRows();
    yield* tableFiveRows();
    yield* widerGuardRows();
    yield* exampleTwoRows();
    yield* exampleThreeRows('L_OFDM 512', EXAMPLE_3A, [-33.9, -30.1], [-32.6, -30.7]);
    yield* exampleThreeRows('L_OFDM 1024', EXAMPLE_3B, [-37.3, -31.7], [-35.1, -31.7]);
    yield* multiplicationRows();
  },
};

/** Weights that the model designed. They test the engine and the meters with no designer. */
export function* fixedWeightRows(): Generator<Row> {
  const measure = (earlySamples: number[], transition: number[]): FcMetrics => {
    const half = [1, 1, 1, 1, ...transition];
    const weights = Array.from({ length: 32 }, (_, i) => half[Math.abs(i - 16)] ?? 0);
    return evaluateWindows({ ...EXAMPLE_1, earlySamples }, { weights }).metrics;
  };
  const late = measure([0], [0.92298, 0.5002, 0.11833, -0.04807, 0.00955, 0.07761]);
  const middle = measure([18, 0], [0.84826, 0.54324, 0.1351, -0.03434, -0.0113, 0.04207]);
  const fixedMse = (name: string, ours: number, model: number): Row => ({
    ...mseRow(`Table V, case I, ${name}: MSE`, -39.6, ours, model),
    gate: within(MSE_MARGIN_DB, model),
    better: undefined,
  });
  yield fixedMse('fixed weights', late.errors[0].mseDb, -30.5);
  yield { ...scrRow('The same: SCR below', -50, late.lowerScrDb), gate: within(SCR_MARGIN_DB, -52.2) };
  yield { ...scrRow('The same: SCR above', -50, late.upperScrDb), gate: within(SCR_MARGIN_DB, -50.3) };
  yield fixedMse('fixed weights for mid-prefix, read as published', middle.errors[1].mseDb, -30.3);
  yield fixedMse('the same read at mid-prefix, unlike the paper', middle.errors[0].mseDb, -48.4);
}

function* tableFiveRows(): Generator<Row> {
  const { II, III, IV, V } = DESIGN_CASES;
  const cases: [string, FcRequest, number, number][] = [
    ['I, overlap 1/2', EXAMPLE_1, -39.6, -30.5],
    ['II, overlap 1/2', { ...EXAMPLE_1, ...II }, -40.6, -31.4],
    ['III, overlap 1/2', { ...EXAMPLE_1, ...III }, -57, -45.1],
    ['IV, overlap 1/2', { ...EXAMPLE_1, ...IV }, -58.4, -46.5],
    ['V, overlap 1/2', { ...EXAMPLE_1, ...V }, -56.6, -44.1],
    [
      'V, overlap 1/2, at mid-prefix, unlike the paper',
      { ...EXAMPLE_1, ...V, earlySamples: [18] },
      -56.6,
      -51.3,
    ],
    // With a flat passband, so little overlap cannot reach the SCR.
    ['I, overlap 1/4', { ...QUARTER_OVERLAP, passbandBins: 0, transitionBins: 9 }, -31.5, -26.7],
    ['V, overlap 1/4', { ...QUARTER_OVERLAP, ...V }, -41.4, -30.5],
  ];
  for (const [name, request, published, model] of cases) {
    const { errors, stopBandDb } = designFc(request).metrics;
    yield mseRow(`Table V, case ${name}: MSE`, published, errors[0].mseDb, model);
    yield scrRow('The same: worst band', request.scrDb, stopBandDb);
  }
}

/**
 * Table V counts eight free weights where the text's 360 kHz make six. With eight, and the leakage measured one
 * resource block further out than the text says, most of the gap closes. These gates follow our own results.
 */
function* widerGuardRows(): Generator<Row> {
  const cases: [string, FcRequest, number, number][] = [
    ['I, overlap 1/2', EXAMPLE_1, -39.6, -41.3],
    ['I, overlap 1/4', QUARTER_OVERLAP, -31.5, -32.6],
    ['V, overlap 1/2', { ...EXAMPLE_1, ...DESIGN_CASES.V }, -56.6, -58.4],
    ['V, overlap 1/4', { ...QUARTER_OVERLAP, ...DESIGN_CASES.V }, -41.4, -50.2],
  ];
  for (const [name, request, published, ours] of cases) {
    const { errors } = designFc({ ...request, transitionBins: 8, guardHz: 360e3 }).metrics;
    yield mseRow(
      `Table V, case ${name}, guard 360 kHz, unlike the paper: MSE`,
      published,
      errors[0].mseDb,
      ours,
    );
  }
}

function* exampleTwoRows(): Generator<Row> {
  const forms = [
    ['original', DESIGN_CASES.I, -31.5, -37.1],
    ['generalized', DESIGN_CASES.V, -49, -39.2],
  ] as const;
  for (const [name, windows, modelMse, modelScr] of forms) {
    const { errors, stopBandDb } = designFc({ ...EXAMPLE_2, ...windows }).metrics;
    const measured = `Example 2, 1 resource block, L 16, ${name}: MSE, enough for 256-QAM`;
    yield mseRow(measured, { atMost: -29 }, errors[0].mseDb, modelMse);
    yield scrRow('The same: worst band', EXAMPLE_2.scrDb, stopBandDb, modelScr);
  }
}

function* exampleThreeRows(
  name: string,
  request: FcRequest,
  published: number[],
  model: number[],
): Generator<Row> {
  const { errors, stopBandDb } = designFc(request).metrics;
  yield mseRow(`Table VII, ${name}, original: MSE`, published[0], errors[0].mseDb, model[0]);
  yield mseRow('The same: MSE at the edges', published[1], errors[0].edgeMseDb, model[1]);
  yield scrRow('The same: worst band, against the SCR of Example 1', request.scrDb, stopBandDb);
}

export function* multiplicationRows(): Generator<Row> {
  const published = [
    { shortSize: 128, generalized: false, counts: [68132, 39154, 37946] },
    { shortSize: 128, generalized: true, counts: [84772, 48772, 47272] },
    { shortSize: 16, generalized: false, counts: [25292, 23057, 22963] },
    { shortSize: 16, generalized: true, counts: [35276, 32163, 32033] },
  ];
  for (const { shortSize, generalized, counts } of published) {
    const sizes = {
      shortSize,
      longSize: 16 * shortSize,
      hop: 8 * shortSize,
      ofdmSize: 128,
      prefixSamples: 9,
    };
    for (const [i, symbols] of [1, 7, 14].entries()) {
      const name = `L ${shortSize}, ${generalized ? 'generalized' : 'original'}, burst of ${symbols}`;
      yield countRow(name, counts[i], fcOfdmMultiplications({ ...sizes, symbols, generalized }));
    }
  }
  const [size, prefix, taps, interpolation] = [2048, 144, 1024, 16];
  yield countRow('CP-OFDM', 16388, fftMultiplications(size));
  yield countRow('WOLA', 16676, fftMultiplications(size) + 2 * prefix);
  yield countRow('symmetric FIR', 2260996, fftMultiplications(size) + taps * (size + prefix));
  yield countRow('polyphase FIR', 280576, (2 * taps * (size + prefix)) / interpolation);
}

function mseRow(measured: string, published: Row['published'], ours: number, model: number): Row {
  const gate = { atMost: model + MSE_MARGIN_DB };
  return { measured, unit: 'dB', published, ours, gate, tolerance: DECIBELS, better: 'lower' };
}

function scrRow(measured: string, target: number, ours: number, model: number = target): Row {
  const gate = { atMost: model + SCR_MARGIN_DB };
  return { measured, unit: 'dB', published: { atMost: target }, ours, gate, tolerance: DECIBELS };
}

function countRow(name: string, published: number, count: number): Row {
  const measured = `Table VI, ${name}: multiplications per symbol`;
  return { measured, published, ours: Math.round(count), gate: exactly(published), tolerance: EXACT };
}
