import { linearAxisAround, logarithmicAxisAround } from './axis.js';
import { isFinitePoint, marginFor, Panel, type Point } from './panel.js';
import {
  element,
  estimateWidth,
  FAINT_INK,
  formatCoordinate,
  seriesStroke,
  svgDocument,
  text,
  titleText,
} from './svg.js';

export interface Series {
  readonly label: string;
  readonly points: readonly Point[];
}

export interface LineChart {
  readonly title: string;
  readonly xLabel: string;
  readonly yLabel: string;
  /** Linear by default. */
  readonly yScale?: 'linear' | 'logarithmic';
  /** Zeros have no place on a logarithmic axis. With this label, they are marked at its foot. */
  readonly zeroLabel?: string;
  readonly series: readonly Series[];
}

const PANEL = { y: 52, width: 640, height: 420 };
const BOTTOM_MARGIN = 62;
const GAP = 20;
const LEGEND_ROW_HEIGHT = 22;
const LEGEND_LINE_LENGTH = 28;
const MOST_MARKED_POINTS = 64;
const LINE_WIDTH = 2;
const ZERO_ROW_HEIGHT = 10;

/** The chart as SVG text. */
export function lineChart({ title, xLabel, yLabel, yScale, zeroLabel, series }: LineChart): string {
  const points = series.flatMap((one) => one.points);
  const yAxisAround = yScale === 'logarithmic' ? logarithmicAxisAround : linearAxisAround;
  const xAxis = linearAxisAround(
    xLabel,
    points.map(({ x }) => x),
  );
  const yAxis = yAxisAround(
    yLabel,
    points.map(({ y }) => y),
  );
  const left = marginFor(yAxis);
  const panel = new Panel({ ...PANEL, x: left }, xAxis, yAxis);
  const legendX = left + PANEL.width + GAP;
  const marksZeros = zeroLabel !== undefined && yScale === 'logarithmic' && points.some(({ y }) => y === 0);
  const labels = [...series.map(({ label }) => label), ...(marksZeros ? [zeroLabel] : [])];
  const legendWidth = LEGEND_LINE_LENGTH + Math.max(0, ...labels.map(estimateWidth));
  return svgDocument(
    Math.ceil(Math.max(legendX + legendWidth, left + 1.2 * estimateWidth(title))) + GAP,
    PANEL.y + Math.max(PANEL.height, labels.length * LEGEND_ROW_HEIGHT) + BOTTOM_MARGIN,
    titleText(title, left, PANEL.y / 2),
    panel.grid(),
    panel.border(),
    panel.bottomAxis(),
    panel.sideAxis('left', left),
    ...series.map((one, index) => curve(panel, one, index) + legendEntry(one, index, legendX)),
    ...(marksZeros
      ? [
          ...series.map((one, index) => zeroMarks(panel, one, index)),
          zeroEntry(zeroLabel, series.length, legendX),
        ]
      : []),
  );
}

function curve(panel: Panel, { points }: Series, index: number): string {
  const marked = points.length <= MOST_MARKED_POINTS ? points.map((point) => panel.place(point)) : [];
  const markers = marked.filter(isFinitePoint).map(({ x, y }) => element('circle', { cx: x, cy: y, r: 3.2 }));
  const style = seriesStroke(index, LINE_WIDTH);
  return element('g', { fill: style.stroke }, panel.line(points, style), ...markers);
}

/** Each series has a row of its own, so that none hides another. */
function zeroMarks(panel: Panel, { points }: Series, index: number): string {
  const y = panel.box.y + panel.box.height - (index + 0.7) * ZERO_ROW_HEIGHT;
  const marks = points.filter((point) => point.y === 0).map(({ x }) => triangle(panel.xOf(x), y));
  return element('g', { stroke: seriesStroke(index, LINE_WIDTH).stroke }, ...marks);
}

function zeroEntry(label: string, row: number, x: number): string {
  const y = PANEL.y + (row + 0.5) * LEGEND_ROW_HEIGHT;
  return (
    element('g', { stroke: FAINT_INK }, triangle(x + LEGEND_LINE_LENGTH / 2, y)) +
    text(label, x + LEGEND_LINE_LENGTH + 8, y)
  );
}

function triangle(x: number, y: number): string {
  const points = `${formatCoordinate(x - 4.5)},${y - 4} ${formatCoordinate(x + 4.5)},${y - 4} ${formatCoordinate(x)},${y + 4}`;
  return element('polygon', { points, fill: 'white', 'stroke-width': 1.5 });
}

function legendEntry({ label }: Series, index: number, x: number): string {
  const y = PANEL.y + (index + 0.5) * LEGEND_ROW_HEIGHT;
  const sample = element('path', {
    d: `M${x} ${y}h${LEGEND_LINE_LENGTH}`,
    ...seriesStroke(index, LINE_WIDTH),
  });
  return sample + text(label, x + LEGEND_LINE_LENGTH + 8, y);
}
