// A recording at a glance: its mean spectrum above its spectrogram, on one frequency axis.
import type { Band } from '../measure/bandwidth.js';
import type { Spectrogram } from '../measure/spectrogram.js';
import { SILENCE_DBFS, type SpectrumEstimator } from '../measure/spectrum.js';
import { powerToDb } from '../support/decibels.js';
import { formatFrequency } from '../support/frequency.js';
import { linearAxisAround } from './axis.js';
import { heading } from './chart.js';
import { heatMap } from './heat-map.js';
import { Panel } from './panel.js';
import { FIGURE_WIDTH, frequencyScale, levelRange, MARGIN } from './spectrogram-panel.js';
import { PLOT_COLUMN, spectrogramPanel, type FrequencyScale } from './spectrogram-panel.js';
import { element, FAINT_INK, SERIES_COLOURS, svgDocument, text } from './svg.js';

export interface SpectrumFigure {
  readonly title: string;
  readonly subtitle: string;
  readonly sampleRateHz: number;
  readonly frequencyHz: number | undefined;
  /** Only the positive frequencies of a real signal are shown. */
  readonly isReal: boolean;
  readonly spectrum: SpectrumEstimator;
  readonly occupiedBand: Band | undefined;
  /** It must have a row. */
  readonly spectrogram: Spectrogram;
}

const HEIGHT = 900;
const SPECTRUM_BOX = { ...PLOT_COLUMN, y: 96, height: 270 };
const SPECTROGRAM_BOX = { ...PLOT_COLUMN, y: 436, height: 400 };
const SHADED = { fill: '#e69f00', 'fill-opacity': 0.13 };

/** The figure as SVG text. */
export function spectrumFigure(figure: SpectrumFigure): string {
  const { title, subtitle, sampleRateHz, frequencyHz, isReal } = figure;
  const band = { lowerHz: isReal ? 0 : -sampleRateHz / 2, upperHz: sampleRateHz / 2 };
  const scale = frequencyScale(band, frequencyHz ?? (isReal ? 0 : undefined));
  return svgDocument(
    FIGURE_WIDTH,
    HEIGHT,
    heading(title, subtitle, MARGIN),
    ...spectrumPanel(figure, scale),
    ...historyPanel(figure, scale),
  );
}

function spectrumPanel(
  { spectrum, occupiedBand, sampleRateHz, isReal }: SpectrumFigure,
  scale: FrequencyScale,
): string[] {
  const { size, noiseBandwidthBins, averages } = spectrum;
  const levelsDbfs = new Float32Array(size);
  spectrum.read(levelsDbfs);
  const [floorDbfs, peakDbfs] = levelRange(levelsDbfs, 0);
  const panel = new Panel(
    SPECTRUM_BOX,
    scale.axis,
    linearAxisAround('Power (dBFS)', [floorDbfs, peakDbfs + 1]),
  );
  const points = Array.from(shownBins(levelsDbfs, isReal), (levelDbfs, bin) => ({
    x: scale.valueOf(((bin - (isReal ? 0 : size >> 1)) * sampleRateHz) / size),
    y: Math.max(levelDbfs, floorDbfs),
  }));
  const resolutionHz = Number(((noiseBandwidthBins * sampleRateHz) / size).toPrecision(3));
  const caption = `Mean of ${averages.toLocaleString('en')} spectra, resolution bandwidth ${formatFrequency(resolutionHz)}`;
  return [
    text(caption, MARGIN, SPECTRUM_BOX.y - 13, { fill: FAINT_INK }),
    panel.grid(),
    ...(occupiedBand ? shadedBand(panel, occupiedBand, scale) : []),
    panel.line(points, { stroke: SERIES_COLOURS[0], 'stroke-width': 1 }),
    panel.border(),
    panel.bottomAxis(),
    panel.sideAxis('left', MARGIN),
  ];
}

function shadedBand(panel: Panel, { lowerHz, upperHz }: Band, scale: FrequencyScale): string[] {
  const { x, y, width, height } = panel.box;
  const [left, right] = [lowerHz, upperHz].map((offsetHz) => Math.max(x, panel.xOf(scale.valueOf(offsetHz))));
  return [
    element('rect', { x: left, y, width: right - left, height, ...SHADED }),
    element('rect', { x: x + width - 22, y: y - 19, width: 22, height: 12, ...SHADED, stroke: SHADED.fill }),
    text('99% of the power', x + width - 30, y - 13, { fill: FAINT_INK, 'text-anchor': 'end' }),
  ];
}

function historyPanel(
  { spectrogram, sampleRateHz, isReal }: SpectrumFigure,
  scale: FrequencyScale,
): string[] {
  const rows = spectrogram
    .readRows()
    .map((row) => row.map((power) => Math.max(powerToDb(power), SILENCE_DBFS)));
  const cells = new Float32Array(rows.length * spectrogram.size);
  rows.forEach((row, index) => cells.set(row, index * row.length));
  const time = { startSeconds: 0, endSeconds: (rows.length * spectrogram.samplesPerRow) / sampleRateHz };
  const shown = rows.map((row) => shownBins(row, isReal));
  return spectrogramPanel(SPECTROGRAM_BOX, scale.axis, time, cells, (shadeOf) => binImage(shown, shadeOf));
}

/** From one edge of the plot to the other. The bin at half the rate is the first over again. */
function shownBins(bins: Float32Array, isReal: boolean): Float32Array {
  return Float32Array.of(...bins.subarray(isReal ? bins.length / 2 : 0), bins[0]);
}

/** The first and last bins are centred on the edges, so half of each shows. */
function binImage(rows: readonly Float32Array[], shadeOf: (levelDbfs: number) => number): string {
  const { width, height } = SPECTROGRAM_BOX;
  const binWidth = width / (rows[0].length - 1);
  const box = { x: -binWidth / 2, y: 0, width: width + binWidth, height };
  return element('svg', SPECTROGRAM_BOX, heatMap(box, rows, shadeOf));
}
