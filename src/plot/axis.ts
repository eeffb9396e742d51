export interface Tick {
  readonly value: number;
  /** Absent for a minor grid line. */
  readonly label?: string;
}

export interface Axis {
  readonly label: string;
  readonly ticks: readonly Tick[];
  /** How far along the axis a value lies, from 0 to 1. Not finite for a value that it cannot show. */
  fractionOf(value: number): number;
}

const MOST_LINEAR_STEPS = 10;
const MOST_DECADE_LABELS = 12;
const SUPERSCRIPT_DIGITS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

/** An axis from exactly `start` to `end`, which may run backwards. */
export function linearAxis(label: string, start: number, end: number): Axis {
  const [lowest, highest] = [Math.min(start, end), Math.max(start, end)];
  const step = roundStep(highest - lowest);
  const first = Math.ceil(lowest / step - 1e-9);
  const count = Math.floor(highest / step + 1e-9) - first + 1;
  const ticks = Array.from({ length: count }, (_, i) => (first + i) * step);
  return {
    label,
    ticks: ticks.map((value) => ({ value, label: formatTick(value, step) })),
    fractionOf: (value) => (value - start) / (end - start),
  };
}

/** A linear axis that takes in all the finite values and ends on ticks. */
export function linearAxisAround(label: string, values: readonly number[]): Axis {
  let [lowest, highest] = rangeOf(values);
  const size = Math.max(Math.abs(lowest), Math.abs(highest));
  if (highest - lowest <= 1e-12 * size)
    [lowest, highest] = [lowest - (size / 2 || 1), highest + (size / 2 || 1)];
  const step = roundStep(highest - lowest);
  return linearAxis(label, Math.floor(lowest / step + 1e-9) * step, Math.ceil(highest / step - 1e-9) * step);
}

/** A logarithmic axis of whole decades that takes in all the positive values. */
export function logarithmicAxisAround(label: string, values: readonly number[]): Axis {
  const [lowest, highest] = rangeOf(values.map(Math.log10));
  const top = Math.ceil(highest);
  const bottom = Math.min(Math.floor(lowest), top - 1);
  const stride = Math.ceil((top - bottom) / MOST_DECADE_LABELS);
  const ticks: Tick[] = [];
  for (let decade = top; decade >= bottom; decade -= stride) {
    ticks.push({ value: 10 ** decade, label: formatDecade(decade) });
    if (stride > 1 || decade === top) continue;
    for (let multiple = 2; multiple < 10; multiple++) ticks.push({ value: multiple * 10 ** decade });
  }
  return { label, ticks, fractionOf: (value) => (Math.log10(value) - bottom) / (top - bottom) };
}

/** The name and the size of the unit for an axis that reaches this far. */
export function frequencyUnit(reachHz: number): [string, number] {
  return reachHz >= 1e6 ? ['MHz', 1e6] : reachHz >= 1e3 ? ['kHz', 1e3] : ['Hz', 1];
}

function rangeOf(values: readonly number[]): [number, number] {
  const finite = values.filter(Number.isFinite);
  if (finite.length === 0) return [0, 0];
  return [finite.reduce((a, b) => Math.min(a, b)), finite.reduce((a, b) => Math.max(a, b))];
}

/** 1, 2 or 5 times a power of ten. */
function roundStep(span: number): number {
  const least = span / MOST_LINEAR_STEPS;
  const decade = 10 ** Math.floor(Math.log10(least));
  return decade * ([1, 2, 5].find((multiple) => multiple * decade >= least * (1 - 1e-9)) ?? 10);
}

function formatTick(value: number, step: number): string {
  const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
  const digits = decimals <= 9 ? value.toFixed(decimals) : String(Number(value.toPrecision(14)));
  return digits.replace('-', '−');
}

function formatDecade(decade: number): string {
  if (decade === 0) return '1';
  return `10${String(decade)
    .replace('-', '⁻')
    .replace(/\d/g, (digit) => SUPERSCRIPT_DIGITS[Number(digit)])}`;
}
