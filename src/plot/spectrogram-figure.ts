// A box of a recording's time and frequency.
import type { RecordingSpectrogram } from '../recording/spectrogram.js';
import { heading } from './chart.js';
import { heatMap } from './heat-map.js';
import { FIGURE_WIDTH, frequencyScale, MARGIN, PLOT_COLUMN, spectrogramPanel } from './spectrogram-panel.js';
import { svgDocument } from './svg.js';

const HEIGHT = 650;
const BOX = { ...PLOT_COLUMN, y: 74, height: 512 };

/** The figure as SVG text. `frequencyHz` is the centre of the recording. */
export function spectrogramFigure(
  title: string,
  { time, band, rows, columns, levelsDb, windowSamples, coverage }: RecordingSpectrogram,
  frequencyHz: number | undefined,
): string {
  const seen =
    coverage < 1
      ? `; only ${Math.min(99, Number((100 * coverage).toPrecision(2)))}% of the time was looked at`
      : '';
  const lines = Array.from({ length: rows }, (_, row) =>
    levelsDb.subarray(row * columns, (row + 1) * columns),
  );
  return svgDocument(
    FIGURE_WIDTH,
    HEIGHT,
    heading(title, `Window of ${windowSamples.toLocaleString('en')} samples${seen}`, MARGIN),
    ...spectrogramPanel(BOX, frequencyScale(band, frequencyHz).axis, time, levelsDb, (shadeOf) =>
      heatMap(BOX, lines, shadeOf),
    ),
  );
}
