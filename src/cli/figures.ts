// The figures that `measure` and `compare` both report. NaN stands for unknown, and JSON shows it as null.
import type { EmissionReading } from '../measure/emission.js';
import { ERROR_FLOOR_DB, evmPercent, type ErrorReading } from '../measure/error-vector.js';
import type { PaprMeter } from '../measure/papr.js';

export interface SignalFigures {
  readonly leakageDb: number;
  readonly aclrDb: number;
  readonly aclrCoverage: number;
  readonly scrDb: number;
  /** The peak over the mean, and the level that one sample in 10,000 exceeds. */
  readonly paprDb: number;
  readonly ccdfPaprDb: number;
  readonly evmPercent: number;
  readonly mseDb: number;
  readonly edgeMseDb: number;
  readonly rippleDb: number;
}

export function signalFigures(
  { leakage, aclr, scr }: EmissionReading,
  papr: PaprMeter,
  errors: ErrorReading | undefined,
): SignalFigures {
  const { averageDb = NaN, edgeDb = NaN, rippleDb = NaN } = errors ?? {};
  return {
    leakageDb: leakage.worseDb,
    aclrDb: aclr.worseDb,
    aclrCoverage: aclr.coverage,
    scrDb: scr.worseDb,
    paprDb: papr.peakDb,
    ccdfPaprDb: papr.levelDb(),
    evmPercent: evmPercent(averageDb),
    mseDb: averageDb,
    edgeMseDb: edgeDb,
    rippleDb,
  };
}

export function formatFigure(value: number, unit: string, decimals: number = 1): string {
  return Number.isFinite(value) ? `${value.toFixed(decimals)} ${unit}` : 'unknown';
}

export function formatMse(mseDb: number): string {
  return Math.round(mseDb) <= ERROR_FLOOR_DB ? `≤ ${ERROR_FLOOR_DB} dB` : formatFigure(mseDb, 'dB');
}
