// What the figures of a recording have in common.
import type { Band } from '../measure/bandwidth.js';
import { SILENCE_DBFS } from '../measure/spectrum.js';
import { frequencyUnit, linearAxis, type Axis } from './axis.js';
import { colourBar } from './heat-map.js';
import { Panel, type Box } from './panel.js';

export interface FrequencyScale {
  readonly axis: Axis;
  /** An offset from the centre, in the axis's terms. */
  valueOf(offsetHz: number): number;
}

export const FIGURE_WIDTH = 1216;
export const MARGIN = 84;
export const PLOT_COLUMN = { x: MARGIN, width: 1024 };
const COLOUR_BAR_COLUMN = { x: 1124, width: 14 };
/** Float32 holds nothing true further below the peak than this. */
const WIDEST_RANGE_DB = 160;
const NARROWEST_RANGE_DB = 20;
/** The share of cells that fall below the colour scale: deep nulls in noise would waste most of it. */
const DARKEST_FRACTION = 0.05;

/** For a band of offsets from `centreHz`. Without that, the axis shows the offsets. */
export function frequencyScale({ lowerHz, upperHz }: Band, centreHz: number | undefined): FrequencyScale {
  const edgeHz = Math.max(-lowerHz, upperHz);
  const reachHz = Math.min(Math.abs(centreHz ?? 0) + edgeHz, 2000 * edgeHz);
  const [unit, unitHz] = frequencyUnit(reachHz);
  const valueOf = (offsetHz: number): number => ((centreHz ?? 0) + offsetHz) / unitHz;
  const label = `${centreHz === undefined ? 'Offset from the centre' : 'Frequency'} (${unit})`;
  return { axis: linearAxis(label, valueOf(lowerHz), valueOf(upperHz)), valueOf };
}

/** The axes and the colour scale around the image that `draw` makes of `levelsDbfs`. Time runs downwards. */
export function spectrogramPanel(
  box: Box,
  frequencyAxis: Axis,
  { startSeconds, endSeconds }: { startSeconds: number; endSeconds: number },
  levelsDbfs: Float32Array,
  draw: (shadeOf: (levelDbfs: number) => number) => string,
): string[] {
  const levelAxis = linearAxis('Power (dBFS)', ...levelRange(levelsDbfs, DARKEST_FRACTION));
  const [unit, perSecond] = endSeconds >= 1 ? ['s', 1] : endSeconds >= 1e-3 ? ['ms', 1e3] : ['µs', 1e6];
  const timeAxis = linearAxis(`Time (${unit})`, endSeconds * perSecond, startSeconds * perSecond);
  const panel = new Panel(box, frequencyAxis, timeAxis);
  const bar = new Panel({ ...box, ...COLOUR_BAR_COLUMN }, levelAxis, levelAxis);
  return [
    draw(levelAxis.fractionOf),
    panel.border(),
    panel.bottomAxis(),
    panel.sideAxis('left', MARGIN),
    colourBar(bar.box),
    bar.border(),
    bar.sideAxis('right', FIGURE_WIDTH - bar.box.x - bar.box.width),
  ];
}

/** The levels worth showing: from the peak down to all but the lowest `fraction`, silence aside. */
export function levelRange(levelsDbfs: Float32Array, fraction: number): [number, number] {
  const sorted = levelsDbfs.toSorted();
  const peak = sorted[sorted.length - 1];
  const shown = sorted.subarray(
    Math.max(
      0,
      sorted.findIndex((level) => level > SILENCE_DBFS),
    ),
  );
  const floor = shown[Math.floor(fraction * shown.length)];
  return [Math.min(Math.max(floor, peak - WIDEST_RANGE_DB), peak - NARROWEST_RANGE_DB), peak];
}
