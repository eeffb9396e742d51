import { formatFrequency } from '../support/frequency.js';

const UNKNOWN = '–';

/** Three digits and a prefix: `4.82 Mbit/s`. */
export function formatRate(value: number, unit: string): string {
  return formatFrequency(Number(value.toPrecision(3)), unit);
}

export function formatCount(count: number): string {
  return count.toLocaleString('en', { maximumFractionDigits: 3 });
}

export function formatPercent(share: number): string {
  return formatFixed(100 * share, '%');
}

/** One decimal. */
export function formatFixed(value: number | undefined, unit: string): string {
  if (value === undefined || !Number.isFinite(value)) return UNKNOWN;
  return `${value.toFixed(1).replace('-', '−')}${unit === '%' ? '' : ' '}${unit}`;
}

/** `sampleRateHz` becomes `Sample rate (Hz)`. */
export function formatKey(key: string): string {
  const units: Record<string, string> = {
    Hz: 'Hz',
    Khz: 'kHz',
    Db: 'dB',
    Dbfs: 'dBFS',
    Ns: 'ns',
    Ppm: 'ppm',
    Percent: '%',
  };
  // Anywhere else it is the word, as in "packets per second".
  if (key === 'per') return 'PER';
  const [first, ...rest] = key.split(/(?=[A-Z])/);
  const unit = Object.hasOwn(units, rest.at(-1) ?? '') ? ` (${units[String(rest.pop())]})` : '';
  const words = [first, ...rest].join(' ').toLowerCase();
  const spelt = words.replace(/\b(mcs|snr|evm|cfo|crc|pci|rat|dc|iq|cpu|fft|ber|mse|papr)\b/g, (word) =>
    word.toUpperCase(),
  );
  return spelt.charAt(0).toUpperCase() + spelt.slice(1) + unit;
}
