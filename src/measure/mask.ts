import { Type, type Static } from '../support/bundled/typebox.js';
import { dbToPower, powerToDb } from '../support/decibels.js';
import { InputError } from '../support/errors.js';
import { Hertz, Settings } from '../support/schema.js';
import { bandAround, type PowerSpectrum } from './power-spectrum.js';

export const MAX_LEVEL_DB = 300;
const MAX_FREQUENCY_HZ = 100e9;
/** The measuring filter moves by this share of its width, or by one bin if that is more. */
const STEP_SHARE = 0.1;

const LEVELS = { minimum: -MAX_LEVEL_DB, maximum: MAX_LEVEL_DB };

const MaskSegment = Settings({
  bandwidthHz: Hertz({ minimum: 1, maximum: MAX_FREQUENCY_HZ, description: 'Of the measuring filter' }),
  points: Type.Array(
    Settings({ offsetHz: Hertz({ minimum: 0, maximum: MAX_FREQUENCY_HZ }), limit: Type.Number(LEVELS) }),
    {
      minItems: 2,
      maxItems: 256,
      description:
        'Limits at distances from the edge of the channel, joined by lines that are straight in dB',
    },
  ),
});
type MaskSegment = Static<typeof MaskSegment>;

/** Limits on the power on both sides of a channel about the centre frequency. */
export const SpectrumMask = Settings({
  channelBandwidthHz: Hertz({ minimum: 1, maximum: MAX_FREQUENCY_HZ }),
  transmitPowerDbm: Type.Optional(
    Type.Number({
      ...LEVELS,
      description: 'The power in the channel, for limits in dBm. Without it, limits are in dB of that power',
    }),
  ),
  segments: Type.Array(MaskSegment, { minItems: 1, maxItems: 64 }),
});
export type SpectrumMask = Static<typeof SpectrumMask>;

/** The measuring filter at one place. The levels are in the mask's unit. */
export interface MaskPoint {
  /** From the centre frequency. */
  readonly offsetHz: number;
  readonly bandwidthHz: number;
  readonly level: number;
  readonly limit: number;
  /** The even density, in the spectrum's terms, that would just reach the limit. */
  readonly limitDensity: number;
}

export interface MaskReading {
  /** The least room under the limit, negative for a failure. NaN if nothing could be checked. */
  readonly marginDb: number;
  /** Where that is. */
  readonly offsetHz: number;
  /** Whether the sample rate shows all of the mask. */
  readonly complete: boolean;
  /** One for each side of each segment that is visible. */
  readonly sweeps: readonly (readonly MaskPoint[])[];
}

/** Refuses what the schema cannot. */
export function checkMask({ segments }: SpectrumMask): void {
  segments.forEach(({ bandwidthHz, points }, index) => {
    if (points.some(({ offsetHz }, i) => i > 0 && offsetHz <= points[i - 1].offsetHz)) {
      throw new InputError(`the offsets in segments[${index}] must rise; a step needs a new segment`);
    }
    if (points[points.length - 1].offsetHz - points[0].offsetHz < bandwidthHz) {
      throw new InputError(`segments[${index}] is narrower than its bandwidthHz`);
    }
  });
}

/** Sweeps a rectangular filter through each segment, wholly inside it, against the limit at its centre. */
export function measureMask(spectrum: PowerSpectrum, mask: SpectrumMask): MaskReading {
  const edgeHz = mask.channelBandwidthHz / 2;
  const visibleHz = spectrum.sampleRateHz / 2 - edgeHz;
  const channelDb = powerToDb(spectrum.power(bandAround(0, mask.channelBandwidthHz)));
  const referenceDb = channelDb - (mask.transmitPowerDbm ?? 0);
  const sweeps = mask.segments.flatMap((segment) => {
    const { bandwidthHz } = segment;
    const distancesHz = filterPlaces(segment, visibleHz, spectrum.binWidthHz);
    return (distancesHz.length > 0 ? [-1, 1] : []).map((side) =>
      distancesHz.map((distanceHz) => {
        const offsetHz = side * (edgeHz + distanceHz);
        const level = powerToDb(spectrum.power(bandAround(offsetHz, bandwidthHz))) - referenceDb;
        const limit = limitAt(segment, distanceHz);
        return {
          offsetHz,
          bandwidthHz,
          level,
          limit,
          limitDensity: dbToPower(limit + referenceDb) / bandwidthHz,
        };
      }),
    );
  });

  let worst = { marginDb: NaN, offsetHz: NaN };
  for (const { offsetHz, level, limit } of sweeps.flat()) {
    if (!(limit - level >= worst.marginDb)) worst = { marginDb: limit - level, offsetHz };
  }
  const complete = mask.segments.every(({ points }) => points[points.length - 1].offsetHz <= visibleHz);
  return { ...worst, complete, sweeps };
}

/** The centres of the filter, as distances from the edge of the channel. */
function filterPlaces({ bandwidthHz, points }: MaskSegment, visibleHz: number, binHz: number): number[] {
  const firstHz = points[0].offsetHz + bandwidthHz / 2;
  const spanHz = Math.min(points[points.length - 1].offsetHz, visibleHz) - bandwidthHz / 2 - firstHz;
  if (spanHz < 0) return [];
  const steps = Math.ceil(spanHz / Math.max(STEP_SHARE * bandwidthHz, binHz));
  return Array.from({ length: steps + 1 }, (_, i) => firstHz + (spanHz * i) / Math.max(steps, 1));
}

function limitAt({ points }: MaskSegment, distanceHz: number): number {
  const next = points.findIndex(({ offsetHz }) => offsetHz > distanceHz);
  const [from, to] = [points[next - 1], points[next]];
  return (
    from.limit + ((to.limit - from.limit) * (distanceHz - from.offsetHz)) / (to.offsetHz - from.offsetHz)
  );
}
