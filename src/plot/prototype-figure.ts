// The impulse and frequency responses of a filter bank's prototypes.
import { powerResponse } from '../design/prototype/metrics.js';
import { powerToDb } from '../support/decibels.js';
import { linearAxis, linearAxisAround } from './axis.js';
import { BAND_SHADE, caption, chart, heading, legend, MARGIN, shadeBand } from './chart.js';
import { Panel, type Point } from './panel.js';
import { seriesStroke, svgDocument } from './svg.js';

export interface PrototypeFigure {
  readonly title: string;
  readonly subtitle: string;
  readonly prototypes: readonly { readonly label: string; readonly taps: Float64Array }[];
  /** The distance between channels, in turns per sample like the edge. */
  readonly spacingTurns: number;
  readonly stopEdgeTurns: number;
}

const RESPONSE_BOX = { x: MARGIN, y: 88, width: 896, height: 340 };
const TAPS_BOX = { ...RESPONSE_BOX, y: RESPONSE_BOX.y + RESPONSE_BOX.height + 92, height: 200 };
/** How far the frequency axis runs, in stop-band edges. */
const SHOWN_EDGES = 6;
/** How far the axis runs below the peaks of the stop bands. */
const SHOWN_DEPTH_DB = { ofWorst: 50, ofBest: 20 };
const LOWEST_PEAK_DB = -120;
const LOWEST_DB = -400;

/** The figure as SVG text. */
export function prototypeFigure(figure: PrototypeFigure): string {
  const { title, subtitle, prototypes, spacingTurns, stopEdgeTurns } = figure;
  const lastTurns = Math.min(0.5, SHOWN_EDGES * stopEdgeTurns);
  const stopBand = { lowerHz: stopEdgeTurns / spacingTurns, upperHz: lastTurns / spacingTurns };
  const responses = prototypes.map(({ taps }) => responseTrace(taps, lastTurns, spacingTurns));
  const peaksDb = responses.map((response) =>
    response.reduce((most, { x, y }) => (x < stopBand.lowerHz ? most : Math.max(most, y)), LOWEST_PEAK_DB),
  );
  const bottomDb = Math.min(
    Math.max(...peaksDb) - SHOWN_DEPTH_DB.ofWorst,
    Math.min(...peaksDb) - SHOWN_DEPTH_DB.ofBest,
  );
  const responsePanel = new Panel(
    RESPONSE_BOX,
    linearAxis('Offset (channel spacings)', 0, stopBand.upperHz),
    linearAxis('Gain (dB)', 10 * Math.floor(bottomDb / 10), 10),
  );

  const impulses = prototypes.map(({ taps }) => impulseTrace(taps));
  const tapsPanel = new Panel(
    TAPS_BOX,
    linearAxis('Tap', 0, Math.max(2, ...impulses.map(({ length }) => length)) - 1),
    linearAxisAround('Share of the peak', [0, 1.05, ...impulses.flat().map(({ y }) => y)]),
  );

  const lines = (panel: Panel, traces: readonly Point[][]): string[] =>
    traces.map((trace, index) => panel.line(trace, seriesStroke(index, 1.6)));
  return svgDocument(
    TAPS_BOX.x + TAPS_BOX.width + 28,
    TAPS_BOX.y + TAPS_BOX.height + 62,
    heading(title, subtitle),
    legend(responsePanel, [
      ...prototypes.map(({ label }, index) => ({ label, style: seriesStroke(index, 3) })),
      { label: 'Stop band', style: BAND_SHADE },
    ]),
    chart(responsePanel, shadeBand(responsePanel, stopBand), ...lines(responsePanel, responses)),
    caption(tapsPanel, 'Impulse response'),
    chart(tapsPanel, ...lines(tapsPanel, impulses)),
  );
}

function responseTrace(taps: Float64Array, lastTurns: number, spacingTurns: number): Point[] {
  const response = powerResponse(taps);
  const stepTurns = 0.5 / (response.length - 1);
  return Array.from(response.subarray(0, Math.ceil(lastTurns / stepTurns) + 1), (power, k) => ({
    x: (k * stepTurns) / spacingTurns,
    y: Math.max(LOWEST_DB, powerToDb(power)),
  }));
}

function impulseTrace(taps: Float64Array): Point[] {
  const peak = taps.reduce((most, tap) => (Math.abs(tap) > Math.abs(most) ? tap : most));
  return Array.from(taps, (tap, i) => ({ x: i, y: tap / peak }));
}
