export type Attributes = Readonly<Record<string, string | number>>;

export const FONT_FAMILY = 'DejaVu Sans';
const FONT_SIZE = 13;
const INK = '#1f2933';
export const FAINT_INK = '#616e7c';
/** Told apart with any common kind of colour blindness (after Okabe and Ito). */
export const SERIES_COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#333333'];
/** For each round of the colours. */
const DASHES = ['none', '7 4', '2 3'];

export function seriesStroke(index: number, width: number): Attributes {
  return {
    stroke: SERIES_COLOURS[index % SERIES_COLOURS.length],
    'stroke-width': width,
    'stroke-dasharray': DASHES[Math.floor(index / SERIES_COLOURS.length) % DASHES.length],
  };
}

/** `children` are markup. Text goes through `text`, which escapes it. */
export function element(name: string, attributes: Attributes, ...children: string[]): string {
  const pairs = Object.entries(attributes).map(([key, value]) => {
    return ` ${key}="${typeof value === 'number' ? formatCoordinate(value) : escape(value)}"`;
  });
  return `<${name}${pairs.join('')}${children.length > 0 ? `>${children.join('\n')}</${name}>` : '/>'}`;
}

/** Text whose middle, not its baseline, is at height `y`. */
export function text(content: string, x: number, y: number, attributes: Attributes = {}): string {
  return element('text', { x, y, dy: '0.35em', ...attributes }, escape(content));
}

/** Centred text that reads upwards. */
export function uprightText(content: string, x: number, y: number): string {
  return text(content, x, y, { 'text-anchor': 'middle', transform: `rotate(-90 ${x} ${y})` });
}

export function titleText(content: string, x: number, y: number): string {
  return text(content, x, y, { 'font-size': 17 });
}

/** A little more than the text will need, since the viewer's font is not known. */
export function estimateWidth(content: string): number {
  return 0.64 * FONT_SIZE * content.length;
}

export function svgDocument(width: number, height: number, ...children: string[]): string {
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    width,
    height,
    viewBox: `0 0 ${formatCoordinate(width)} ${formatCoordinate(height)}`,
    'font-family': `${FONT_FAMILY}, Helvetica, Arial, sans-serif`,
    'font-size': FONT_SIZE,
    fill: INK,
  };
  return `${element('svg', attributes, element('rect', { width, height, fill: 'white' }), ...children)}\n`;
}

export function formatCoordinate(value: number): string {
  return String(Number(value.toFixed(2)));
}

/** XML has no way to write control characters or lone surrogates, so they are replaced. */
function escape(content: string): string {
  return content
    .replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD')
    .replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}
