// What the meters found in one signal: its spectrum and mask, above its peaks and its error.
import type { Band } from '../measure/bandwidth.js';
import { leakageBands } from '../measure/leakage.js';
import type { MaskPoint, MaskReading } from '../measure/mask.js';
import type { PaprMeter } from '../measure/papr.js';
import { bandAround, type PowerSpectrum } from '../measure/power-spectrum.js';
import { dbToPower, powerToDb } from '../support/decibels.js';
import { linearAxis, linearAxisAround, logarithmicAxisAround } from './axis.js';
import { BAND_SHADE, caption, chart, heading, legend, MARGIN, shadeBand } from './chart.js';
import { densityAxis, densityTrace, offsetAxis } from './density-trace.js';
import { Panel, type Box, type Point } from './panel.js';
import { FAINT_INK, seriesStroke, svgDocument } from './svg.js';

export interface MeasurementFigure {
  readonly title: string;
  readonly subtitle: string;
  readonly spectrum: PowerSpectrum;
  readonly allocation: Band;
  readonly mask: MaskReading | undefined;
  readonly papr: PaprMeter;
  /** The MSE of each subcarrier in dB, against its offset in hertz. */
  readonly errors: readonly Point[] | undefined;
}

const SPECTRUM_BOX = { x: MARGIN, y: 96, width: 996, height: 320 };
const LOWER_BOX = { ...SPECTRUM_BOX, y: 510, height: 240 };
const PEAKS_BOX = { ...LOWER_BOX, width: 380 };
const ERRORS_BOX = { ...LOWER_BOX, x: 552, width: 520 };
const WIDTH = 1100;
const HEIGHT = 812;
const SIGNAL = seriesStroke(0, 1.5);
const MASK = seriesStroke(1, 2);
const THEORY = { stroke: FAINT_INK, 'stroke-width': 1.2, 'stroke-dasharray': '5 4' };
const CCDF_STEPS = 240;
const LEAST_PEAK_DB = 12;
/** Each way from the extremes, so that an even error does not look rough. */
const ERROR_ROOM_DB = 3;

/** The figure as SVG text. */
export function measurementFigure(figure: MeasurementFigure): string {
  const { title, subtitle, papr, errors, allocation } = figure;
  return svgDocument(
    WIDTH,
    HEIGHT,
    heading(title, subtitle),
    ...spectrumPanel(figure),
    ...peaksPanel(papr, errors ? PEAKS_BOX : LOWER_BOX),
    ...(errors ? errorsPanel(errors, allocation) : []),
  );
}

function spectrumPanel({ spectrum, allocation, mask }: MeasurementFigure): string[] {
  const trace = densityTrace(spectrum, allocation, spectrum.sampleRateHz);
  const inBand = spectrum.density(allocation);
  const limits = (mask?.sweeps ?? []).map((sweep) => limitTrace(sweep, inBand));
  const xAxis = offsetAxis(bandAround(0, spectrum.sampleRateHz));
  const panel = new Panel(SPECTRUM_BOX, xAxis, densityAxis([trace, ...limits]));
  return [
    caption(panel, 'Spectrum'),
    legend(panel, [
      ...(limits.length > 0 ? [{ label: 'Mask', style: MASK }] : []),
      { label: 'Leakage bands', style: BAND_SHADE },
    ]),
    chart(
      panel,
      ...leakageBands(allocation).map((band) => shadeBand(panel, band)),
      ...limits.map((limit) => panel.line(limit, MASK)),
      panel.line(trace, SIGNAL),
    ),
  ];
}

/** Out to the edges of the first and last filter: a segment that is one filter wide has but one centre. */
function limitTrace(sweep: readonly MaskPoint[], inBandDensity: number): Point[] {
  const centres = sweep.map(({ offsetHz, limitDensity }) => ({
    x: offsetHz,
    y: powerToDb(limitDensity / inBandDensity),
  }));
  const [inner, outer] = [centres[0], centres[centres.length - 1]];
  const outwardsHz = (Math.sign(inner.x) * sweep[0].bandwidthHz) / 2;
  return [{ ...inner, x: inner.x - outwardsHz }, ...centres, { ...outer, x: outer.x + outwardsHz }];
}

function peaksPanel(papr: PaprMeter, box: Box): string[] {
  const topDb = Math.max(Math.ceil(papr.peakDb), LEAST_PEAK_DB);
  const curve = (probabilityAbove: (levelDb: number) => number): Point[] =>
    Array.from({ length: CCDF_STEPS + 1 }, (_, step) => (topDb * step) / CCDF_STEPS).map((x) => ({
      x,
      y: probabilityAbove(x),
    }));
  const panel = new Panel(
    box,
    linearAxis('Power over the mean (dB)', 0, topDb),
    logarithmicAxisAround('Share of samples above', [Math.min(10 / papr.sampleCount, 0.1), 1]),
  );
  const gaussian = curve((levelDb) => Math.exp(-dbToPower(levelDb)));
  const measured = curve((levelDb) => papr.probabilityAbove(levelDb));
  return [
    caption(panel, 'Peak power'),
    legend(panel, [{ label: 'Gaussian noise', style: THEORY }]),
    chart(panel, panel.line(measured, SIGNAL), panel.line(gaussian, THEORY)),
  ];
}

function errorsPanel(errors: readonly Point[], allocation: Band): string[] {
  const levelsDb = errors.flatMap(({ y }) => [y - ERROR_ROOM_DB, y + ERROR_ROOM_DB]);
  const panel = new Panel(ERRORS_BOX, offsetAxis(allocation), linearAxisAround('MSE (dB)', levelsDb));
  return [caption(panel, 'Error of each subcarrier'), chart(panel, panel.line(errors, SIGNAL))];
}
