import { signal } from '@preact/signals';
import type uPlot from 'uplot';
import type { Spectrogram } from '../../client/index.js';
import type { Edges } from '../../server/box-resources.js';
import { formatFixed } from '../format.js';
import type { LevelRange } from '../spectrum/level-range.js';
import { pixelOf } from '../widgets/palette.js';
import { axis, createPlot } from '../widgets/plot.js';
import { clamp, clipped, frequencyUnit, hasArea, rounded, tidy } from './edges.js';

const LEAST_DRAG_PIXELS = 6;
const SHOWN_DB = { least: 30, most: 100 };
/** The share of the picture that is left black: deep nulls in noise would waste most of the colours. */
const DARKEST_SHARE = 0.05;

/** A recording's spectrogram, with time running downwards, on which a mouse, pen or finger draws a box. */
export class SpectrogramPlot {
  readonly cursor = signal('');
  private readonly plot: uPlot;
  private readonly outline = Object.assign(document.createElement('div'), { className: 'box', hidden: true });
  private shown?: { spectrogram: Spectrogram; picture: OffscreenCanvas };
  private dragStart?: PointerEvent;

  constructor(
    container: HTMLElement,
    private readonly whole: Edges,
    private readonly centreHz: number,
    private readonly onBox: (box: Edges | undefined) => void,
  ) {
    const grid = { show: false };
    this.plot = createPlot(container, {
      padding: [8, 30, 0, 0],
      cursor: { points: { show: false }, drag: { x: false, y: false } },
      scales: {
        x: { time: false, range: () => [centreHz + this.view.lowHz, centreHz + this.view.highHz] },
        y: { dir: -1, range: () => [this.view.startSeconds, this.view.endSeconds] },
      },
      axes: [
        axis({
          grid,
          size: 24,
          space: 96,
          values: (_, ticks) => ticks.map((tick) => this.frequencyText(tick)),
        }),
        axis({ grid, size: 68, space: 48, values: (_, ticks) => ticks.map((tick) => this.timeText(tick)) }),
      ],
      series: [{}, { show: false }],
      hooks: {
        draw: [
          ({ ctx: context, bbox }): void =>
            this.shown && context.drawImage(this.shown.picture, bbox.left, bbox.top, bbox.width, bbox.height),
        ],
      },
    });
    this.plot.over.append(this.outline);
    this.followPointer(this.plot.over);
  }

  show(spectrogram: Spectrogram): void {
    this.shown = { spectrogram, picture: pictureOf(spectrogram.levelsDbfs) };
    this.plot.setData([
      [spectrogram.lowHz, spectrogram.highHz].map((hertz) => this.centreHz + hertz),
      [0, 0],
    ]);
  }

  showBox(box: Edges | undefined): void {
    const { startSeconds, endSeconds, lowHz, highHz } = this.view;
    const visible = box && clipped(box, this.view);
    this.outline.hidden = !visible || !hasArea(visible);
    if (!visible) return;
    const [seconds, hertz] = [endSeconds - startSeconds, highHz - lowHz];
    const insets = [
      (visible.startSeconds - startSeconds) / seconds,
      (highHz - visible.highHz) / hertz,
      (endSeconds - visible.endSeconds) / seconds,
      (visible.lowHz - lowHz) / hertz,
    ];
    this.outline.style.inset = insets.map((share) => `${100 * share}%`).join(' ');
  }

  close(): void {
    this.plot.destroy();
  }

  private get view(): Edges {
    return this.shown?.spectrogram ?? this.whole;
  }

  private followPointer(area: HTMLElement): void {
    area.onpointerdown = (event) => {
      if (event.button !== 0 || !event.isPrimary) return;
      area.setPointerCapture(event.pointerId);
      this.dragStart = event;
      this.onBox(undefined);
      this.read(event);
    };
    area.onpointermove = (event) => {
      this.read(event);
      if (this.dragStart?.pointerId === event.pointerId) this.drag(this.dragStart, event);
    };
    area.onlostpointercapture = () => (this.dragStart = undefined);
    area.onmouseleave = () => (this.cursor.value = '');
  }

  private drag(from: PointerEvent, to: PointerEvent): void {
    if (Math.hypot(to.pageX - from.pageX, to.pageY - from.pageY) < LEAST_DRAG_PIXELS) return;
    const [a, b] = [this.pointAt(from), this.pointAt(to)];
    const time = { startSeconds: Math.min(a.seconds, b.seconds), endSeconds: Math.max(a.seconds, b.seconds) };
    const band = { lowHz: Math.min(a.offsetHz, b.offsetHz), highHz: Math.max(a.offsetHz, b.offsetHz) };
    this.onBox(clipped({ ...time, ...band }, this.view));
  }

  private read(event: PointerEvent): void {
    if (!this.shown) return;
    const { across, down, seconds, offsetHz } = this.pointAt(event);
    const levelDbfs = itemAt(itemAt(this.shown.spectrogram.levelsDbfs, down), across);
    const place = `${this.frequencyText(this.centreHz + offsetHz)}, ${this.timeText(seconds)}`;
    this.cursor.value = `${place}: ${formatFixed(levelDbfs, 'dBFS')}`;
  }

  /** `across` and `down` are shares of the picture, and go beyond it when the pointer does. */
  private pointAt({
    pageX,
    pageY,
  }: PointerEvent): Record<'across' | 'down' | 'seconds' | 'offsetHz', number> {
    const { left, top, width, height } = this.plot.over.getBoundingClientRect();
    const { startSeconds, endSeconds, lowHz, highHz } = this.view;
    const [across, down] = [(pageX - scrollX - left) / width, (pageY - scrollY - top) / height];
    const between = (first: number, last: number, share: number): number =>
      rounded(first + share * (last - first), last - first);
    return {
      across,
      down,
      seconds: between(startSeconds, endSeconds, down),
      offsetHz: between(lowHz, highHz, across),
    };
  }

  private frequencyText(hertz: number): string {
    const unit = frequencyUnit(this.centreHz, this.whole);
    return `${tidy(hertz / unit.hertz)} ${unit.name}`.replace('-', '−');
  }

  private timeText(seconds: number): string {
    return this.view.endSeconds < 1 ? `${tidy(1000 * seconds)} ms` : `${tidy(seconds)} s`;
  }
}

function itemAt<Item>(items: readonly Item[], share: number): Item {
  return items[clamp(Math.floor(share * items.length), 0, items.length - 1)];
}

function pictureOf(rows: readonly number[][]): OffscreenCanvas {
  const levelsDbfs = Float32Array.from(rows.flat());
  const range = levelRangeOf(levelsDbfs);
  const image = new ImageData(rows[0].length, rows.length);
  const pixels = new Uint32Array(image.data.buffer);
  levelsDbfs.forEach((levelDbfs, index) => (pixels[index] = pixelOf(levelDbfs, range)));
  const picture = new OffscreenCanvas(image.width, image.height);
  picture.getContext('2d')?.putImageData(image, 0, 0);
  return picture;
}

function levelRangeOf(levelsDbfs: Float32Array): LevelRange {
  const sorted = levelsDbfs.toSorted();
  const peak = sorted[sorted.length - 1];
  // Silence, such as a box that was removed, must not wash out the rest.
  const shown = sorted.subarray(sorted.findIndex((levelDbfs) => levelDbfs > peak - SHOWN_DB.most));
  const floor = shown[Math.floor(DARKEST_SHARE * shown.length)];
  return [floor, Math.max(peak, floor + SHOWN_DB.least)];
}
