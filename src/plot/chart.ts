// The parts that the figures of the meters share.
import type { Band } from '../measure/bandwidth.js';
import type { Panel } from './panel.js';
import { element, estimateWidth, FAINT_INK, text, titleText, type Attributes } from './svg.js';

export const MARGIN = 76;
export const BAND_SHADE = { fill: '#616e7c', 'fill-opacity': 0.09 };

const LONGEST_TITLE = 80;
const KEY_LENGTH = 24;
const KEY_GAP = 8;
const KEY_SPACING = 24;

export interface Key {
  readonly label: string;
  /** With a stroke it is drawn as a line, and otherwise as a patch. */
  readonly style: Attributes;
}

export function heading(title: string, subtitle: string, x: number = MARGIN): string {
  const facts = subtitle.replace(/ -(?=\d)/g, ' −');
  return titleText(shorten(title, LONGEST_TITLE), x, 26) + text(facts, x, 50, { fill: FAINT_INK });
}

export function shorten(content: string, longest: number): string {
  return content.length > longest ? `${content.slice(0, longest - 1)}…` : content;
}

/** A whole panel: its grid, its content cut off at the border, and its axes. */
export function chart(panel: Panel, ...content: string[]): string {
  const { x, y, width, height } = panel.box;
  return [
    panel.grid(),
    element('svg', { ...panel.box, viewBox: `${x} ${y} ${width} ${height}` }, ...content),
    panel.border(),
    panel.bottomAxis(),
    panel.sideAxis('left', MARGIN),
  ].join('\n');
}

export function caption({ box }: Panel, content: string): string {
  return text(content, box.x, box.y - 14, { fill: FAINT_INK });
}

export function shadeBand(panel: Panel, { lowerHz, upperHz }: Band): string {
  const { y, height } = panel.box;
  const x = panel.xOf(lowerHz);
  return element('rect', { x, y, width: panel.xOf(upperHz) - x, height, ...BAND_SHADE });
}

/** A sample of a line or a patch that starts at `x`, and then its label. */
export function keyAt({ label, style }: Key, x: number, y: number): string {
  const sample =
    'stroke' in style
      ? element('path', { d: `M${x} ${y}h${KEY_LENGTH}`, ...style })
      : element('rect', { x, y: y - 6, width: KEY_LENGTH, height: 12, ...style, stroke: '#c3cad3' });
  return sample + text(label, x + KEY_LENGTH + KEY_GAP, y);
}

/** Keys in a row above the right end of a panel. */
export function legend({ box }: Panel, keys: readonly Key[]): string {
  let x = box.x + box.width + KEY_SPACING;
  return keys
    .toReversed()
    .map((key) => keyAt(key, (x -= KEY_LENGTH + KEY_SPACING + estimateWidth(key.label)), box.y - 14))
    .join('');
}
