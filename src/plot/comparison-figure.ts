// The spectra of several profiles on one panel, over a table that is also its legend.
import type { Band } from '../measure/bandwidth.js';
import { leakageBands } from '../measure/leakage.js';
import { bandAround, type PowerSpectrum } from '../measure/power-spectrum.js';
import { BAND_SHADE, chart, heading, keyAt, legend, MARGIN, shadeBand, shorten } from './chart.js';
import { densityAxis, densityTrace, offsetAxis } from './density-trace.js';
import { Panel } from './panel.js';
import { element, FAINT_INK, seriesStroke, svgDocument, text } from './svg.js';

export interface ComparedSpectrum {
  readonly name: string;
  readonly spectrum: PowerSpectrum;
  readonly allocation: Band;
  /** One for each column. */
  readonly cells: readonly string[];
}

export interface ComparisonFigure {
  readonly title: string;
  readonly subtitle: string;
  readonly columns: readonly string[];
  readonly entries: readonly ComparedSpectrum[];
}

const BOX = { x: MARGIN, y: 88, width: 896, height: 400 };
const WIDTH = BOX.x + BOX.width + 28;
const TABLE_TOP = BOX.y + BOX.height + 82;
const ROW_HEIGHT = 25;
const NAME_WIDTH = 190;
const LONGEST_NAME = 22;

/** The figure as SVG text. */
export function comparisonFigure({ title, subtitle, columns, entries }: ComparisonFigure): string {
  const widestRateHz = Math.max(...entries.map(({ spectrum }) => spectrum.sampleRateHz));
  const traces = entries.map(({ spectrum, allocation }) => densityTrace(spectrum, allocation, widestRateHz));
  const panel = new Panel(BOX, offsetAxis(bandAround(0, widestRateHz)), densityAxis(traces));
  const bands = leakageBands(entries[0].allocation);
  return svgDocument(
    WIDTH,
    TABLE_TOP + (entries.length + 1) * ROW_HEIGHT + 4,
    heading(title, subtitle),
    legend(panel, [{ label: bandsLabel(entries), style: BAND_SHADE }]),
    chart(
      panel,
      ...bands.map((band) => shadeBand(panel, band)),
      ...traces.map((trace, index) => panel.line(trace, seriesStroke(index, 1.6))),
    ),
    element('g', { fill: FAINT_INK }, text('Profile', MARGIN, TABLE_TOP), tableCells(columns, TABLE_TOP)),
    ...entries.map(tableRow),
  );
}

/** The bands that are shaded are the first profile's. */
function bandsLabel(entries: readonly ComparedSpectrum[]): string {
  const [first, ...others] = entries.map(({ allocation }) => leakageBands(allocation));
  const agree = others.every((bands) => bands.every(({ lowerHz }, side) => lowerHz === first[side].lowerHz));
  return agree ? 'Leakage bands' : `Leakage bands of ${shorten(entries[0].name, LONGEST_NAME)}`;
}

function tableRow({ name, cells }: ComparedSpectrum, index: number): string {
  const y = TABLE_TOP + (index + 1) * ROW_HEIGHT;
  const rule = element('path', {
    d: `M${MARGIN} ${y - ROW_HEIGHT / 2}h${BOX.width}`,
    stroke: index === 0 ? FAINT_INK : '#e4e8ec',
  });
  const key = { label: shorten(name, LONGEST_NAME), style: seriesStroke(index, 3) };
  return rule + keyAt(key, MARGIN, y) + tableCells(cells, y);
}

function tableCells(cells: readonly string[], y: number): string {
  const columnWidth = (BOX.width - NAME_WIDTH) / cells.length;
  const texts = cells.map((cell, column) =>
    text(cell.replace('-', '−'), MARGIN + NAME_WIDTH + (column + 1) * columnWidth, y),
  );
  return element('g', { 'text-anchor': 'end' }, ...texts);
}
