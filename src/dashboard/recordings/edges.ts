// The geometry of boxes of time and frequency.
import type { Edges } from '../../server/box-resources.js';

export function hasArea({ startSeconds, endSeconds, lowHz, highHz }: Edges): boolean {
  return startSeconds < endSeconds && lowHz < highHz;
}

export function clipped(box: Edges, bounds: Edges): Edges {
  const time = (seconds: number): number => clamp(seconds, bounds.startSeconds, bounds.endSeconds);
  const frequency = (hertz: number): number => clamp(hertz, bounds.lowHz, bounds.highHz);
  return {
    startSeconds: time(box.startSeconds),
    endSeconds: time(box.endSeconds),
    lowHz: frequency(box.lowHz),
    highHz: frequency(box.highHz),
  };
}

/** Three times as long and as wide, as far as `bounds` allow. */
export function widened({ startSeconds, endSeconds, lowHz, highHz }: Edges, bounds: Edges): Edges {
  const [seconds, hertz] = [endSeconds - startSeconds, highHz - lowHz];
  const time = { startSeconds: startSeconds - seconds, endSeconds: endSeconds + seconds };
  return clipped({ ...time, lowHz: lowHz - hertz, highHz: highHz + hertz }, bounds);
}

/** To a thousandth of `span` or finer, which is as well as anyone can point. */
export function rounded(value: number, span: number): number {
  const exponent = Math.floor(Math.log10(span)) - 3;
  return Number(`${Math.round(value / 10 ** exponent)}e${exponent}`);
}

/** The unit in which frequencies around `centreHz` are shown and typed. */
export function frequencyUnit(centreHz: number, { highHz }: Edges): { name: string; hertz: number } {
  return Math.abs(centreHz) + highHz >= 1e6 ? { name: 'MHz', hertz: 1e6 } : { name: 'kHz', hertz: 1e3 };
}

/** Without the noise that arithmetic leaves in the last digits. */
export function tidy(value: number): number {
  return Number(value.toPrecision(13));
}

export function clamp(value: number, lowest: number, highest: number): number {
  return Math.min(Math.max(value, lowest), highest);
}
