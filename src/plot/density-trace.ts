// Spectra as curves of density, relative to the mean in the allocation.
import type { Band } from '../measure/bandwidth.js';
import { bandAround, widthOf, type PowerSpectrum } from '../measure/power-spectrum.js';
import { powerToDb } from '../support/decibels.js';
import { frequencyUnit, linearAxis, type Axis } from './axis.js';
import type { Point } from './panel.js';

/** Bins are averaged down to this many points, which smooths the ripple between subcarriers. */
const USUAL_POINTS = 512;
const MOST_POINTS = 4096;
const LEAST_POINTS_IN_BAND = 12;
/** Below this, the window and float32 show more than the signal. */
const DEEPEST_DB = -140;
const SHALLOWEST_DB = -30;
const HEADROOM_DB = 5;

/** Hertz from the centre against decibels, for an axis that is `spanHz` wide. */
export function densityTrace(spectrum: PowerSpectrum, allocation: Band, spanHz: number): Point[] {
  const { sampleRateHz } = spectrum;
  const stepHz = Math.min(spanHz / USUAL_POINTS, widthOf(allocation) / LEAST_POINTS_IN_BAND);
  const steps = Math.min(Math.ceil(sampleRateHz / stepHz), MOST_POINTS);
  const inBand = spectrum.density(allocation);
  return Array.from({ length: steps + 1 }, (_, step) => {
    const x = (step / steps - 0.5) * sampleRateHz;
    const levelDb = powerToDb(spectrum.density(bandAround(x, sampleRateHz / steps)) / inBand);
    return { x, y: Math.max(levelDb, 2 * DEEPEST_DB) };
  });
}

/** An axis that is labelled in a fitting unit, and takes hertz. */
export function offsetAxis({ lowerHz, upperHz }: Band): Axis {
  const [unit, unitHz] = frequencyUnit(Math.max(-lowerHz, upperHz));
  const axis = linearAxis(`Offset from the centre (${unit})`, lowerHz / unitHz, upperHz / unitHz);
  return {
    label: axis.label,
    ticks: axis.ticks.map((tick) => ({ ...tick, value: tick.value * unitHz })),
    fractionOf: (offsetHz) => axis.fractionOf(offsetHz / unitHz),
  };
}

export function densityAxis(traces: readonly (readonly Point[])[]): Axis {
  const levelsDb = traces.flatMap((trace) => trace.map(({ y }) => y)).filter(Number.isFinite);
  const lowestDb = levelsDb.reduce((a, b) => Math.min(a, b), SHALLOWEST_DB);
  const highestDb = levelsDb.reduce((a, b) => Math.max(a, b), 0);
  const bottomDb = Math.max(10 * Math.floor(lowestDb / 10), DEEPEST_DB);
  return linearAxis('Density relative to in band (dB)', bottomDb, highestDb + HEADROOM_DB);
}
