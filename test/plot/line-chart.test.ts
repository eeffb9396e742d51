import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { linearAxis, linearAxisAround, logarithmicAxisAround, type Axis } from '../../src/plot/axis.js';
import { writePlot } from '../../src/plot/file.js';
import { lineChart } from '../../src/plot/line-chart.js';
import { svgDocument, text } from '../../src/plot/svg.js';
import { scratchFolder } from '../helpers/cli.js';

const LABELS = { title: 'Errors', xLabel: 'SNR (dB)', yLabel: 'PER' };
const labelsOf = ({ ticks }: Axis) => ticks.flatMap(({ label }) => label ?? []).join(' ');

test('axes have round ticks with just enough digits', () => {
  expect(labelsOf(linearAxis('', 914.96, 915.03))).toBe(
    '914.96 914.97 914.98 914.99 915.00 915.01 915.02 915.03',
  );
  expect(labelsOf(linearAxisAround('', [-3, NaN, 21]))).toBe('−5 0 5 10 15 20 25');
  expect(labelsOf(logarithmicAxisAround('', [0.5, 0, 0.002]))).toBe('1 10⁻¹ 10⁻² 10⁻³');
});

test('a logarithmic curve falls evenly by decades, and breaks at a zero', () => {
  const points = [1, 0.1, 0.01, 0, 0.001].map((y, x) => ({ x, y }));
  const svg = lineChart({ ...LABELS, yScale: 'logarithmic', series: [{ label: 'a', points }] });
  expect(svg).toMatch(/d="M\d+ 52L\d+ 192L\d+ 332M\d+ 472"/);
  expect(svg.match(/<circle/g)).toHaveLength(4);
});

test('zeros are marked at the foot of a logarithmic axis, and named only if there are any', () => {
  const chartOf = (values: number[]) => {
    const series = [{ label: 'a', points: values.map((y, x) => ({ x, y })) }];
    return lineChart({ ...LABELS, yScale: 'logarithmic', zeroLabel: 'No errors', series });
  };
  expect(chartOf([1, 0, 0]).match(/<polygon points="[\d.]+,461 /g)).toHaveLength(2);
  expect(chartOf([1, 0, 0])).toContain('No errors');
  expect(chartOf([1, 0.1])).not.toMatch(/<polygon|No errors/);
});

test('any data gives a chart with finite coordinates', () => {
  const value = fc.oneof(fc.float(), fc.constantFrom(0, 1, NaN));
  const series = fc.array(
    fc.record({ label: fc.constant('a'), points: fc.array(fc.record({ x: value, y: value })) }),
    { maxLength: 3 },
  );
  fc.assert(
    fc.property(series, fc.constantFrom('linear', 'logarithmic'), (series, yScale) => {
      expect(lineChart({ ...LABELS, yScale, series })).not.toMatch(/NaN|Infinity/);
    }),
  );
});

test('labels stay text', async () => {
  const label = '</text><script>"&\u0001\uD800';
  const svg = lineChart({ title: label, xLabel: label, yLabel: label, series: [{ label, points: [] }] });
  expect(svg).not.toContain('<script');
  await expect(writePlot(scratchFolder()('a.png'), svg, {})).resolves.toBeUndefined();
});

test('a PNG has its text drawn, and the format follows the extension', async () => {
  const path = scratchFolder();
  const svg = svgDocument(80, 20, text('−10⁻³ µs', 2, 10));
  await writePlot(path('a.PNG'), svg, {});
  const { width, data } = PNG.sync.read(readFileSync(path('a.PNG')));
  expect(width).toBe(80);
  expect(data.filter((level) => level < 128).length).toBeGreaterThan(100);
  await writePlot(path('a.svg'), svg, {});
  expect(readFileSync(path('a.svg'), 'utf8')).toBe(svg);
  await expect(writePlot(path('a.jpg'), svg, {})).rejects.toThrow(/\.png or \.svg/);
});
