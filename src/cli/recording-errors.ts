// The error vector of a recording: of its frames, or of the bare waveform if its symbols are known.
import { measureLinkErrors } from '../blocks/link-errors.js';
import type { Profile } from '../config/profiles.js';
import { RateConverter } from '../dsp/rate-converter.js';
import { centredBandwidthHz } from '../measure/allocation.js';
import { LEAST_BLOCKS, type ErrorMeter, type ErrorReading } from '../measure/error-vector.js';
import { ModulationErrorMeter } from '../measure/modulation-error.js';
import { openRecording } from '../recording/index.js';
import { isFcMixed } from '../waveforms/fc-mixed/index.js';
import type { AnyWaveform } from '../waveforms/registry.js';
import { warn } from './output.js';

/** An error as strong as the signal means that something else was compared. */
const UNRELATED_MSE_DB = -3;

export interface RecordedErrors {
  /** Absent if there was too little to measure. */
  readonly reading: ErrorReading | undefined;
  /** How many frames were measured. Absent for the bare waveform. */
  readonly frames?: number;
}

export interface ErrorMeasurement {
  push(samples: Float32Array): void;
  /** Warns of whatever makes the result doubtful. */
  finish(): RecordedErrors;
}

export function measureErrors(
  profile: Profile,
  sampleRateHz: number,
  symbolsPath: string | undefined,
): ErrorMeasurement {
  const { waveform } = profile;
  const measurement = symbolsPath === undefined ? ofFrames(profile) : ofSymbols(waveform, symbolsPath);
  const converter = new RateConverter(
    {
      inputRateHz: sampleRateHz,
      outputRateHz: waveform.sampleRateHz,
      bandwidthHz: centredBandwidthHz(waveform),
    },
    measurement.push,
  );
  return {
    push: (samples) => converter.push(samples),
    finish() {
      converter.flush();
      return measurement.finish();
    },
  };
}

function ofFrames({ name, waveform, link }: Profile): ErrorMeasurement {
  if (isFcMixed(waveform)) {
    warn(
      `the EVM of frames is measured one subband at a time, as in --profile ${name}:${waveform.subbands[0].name}`,
    );
    return { push: () => {}, finish: () => ({ reading: undefined }) };
  }
  const { receiver, errors } = measureLinkErrors({ waveform, link });
  return {
    push: (samples) => receiver.push(samples),
    finish() {
      receiver.flush();
      const { packets: frames, crcErrors } = receiver.statistics;
      if (crcErrors > 0) warn(`the EVM leaves out ${crcErrors} damaged frames`);
      if (frames > 0) return { reading: readIfEnough(errors), frames };
      warn('no frame was decoded, so there is no EVM; for a bare waveform, give --symbols');
      return { reading: undefined, frames };
    },
  };
}

function ofSymbols(waveform: AnyWaveform, path: string): ErrorMeasurement {
  const symbols = openRecording(path, { fallbackFormat: 'cf32', fallbackRateHz: waveform.sampleRateHz });
  const meter = new ModulationErrorMeter(waveform, (out) => symbols.read(out));
  return {
    push: (samples) => meter.push(samples),
    finish() {
      symbols.close();
      symbols.warnings.forEach(warn);
      const reading = readIfEnough(meter.errors);
      if (reading && !(reading.averageDb < UNRELATED_MSE_DB)) {
        warn(`the recording bears little likeness to ${path}; it must start where "modulate" starts`);
      }
      return { reading };
    },
  };
}

function readIfEnough(errors: ErrorMeter): ErrorReading | undefined {
  if (errors.blocks >= LEAST_BLOCKS) return errors.read();
  warn(
    `the EVM needs ${LEAST_BLOCKS} blocks of symbols, and only ${Math.floor(errors.blocks)} were compared`,
  );
  return undefined;
}
