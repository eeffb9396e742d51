import { Option } from 'commander';
import { allocateComplex, complexCount, complexView } from '../dsp/complex.js';
import { mix } from '../dsp/kernels/rotation.js';
import { RateConverter } from '../dsp/rate-converter.js';
import { centredBandwidthHz } from '../measure/allocation.js';
import { openRecording, type RecordingReader } from '../recording/index.js';
import type { BareWaveform } from '../waveforms/waveform.js';
import { numberArgument } from './arguments.js';
import { Progress, warn } from './output.js';
import { recordingHints, type RecordingOptions } from './recording-options.js';

export interface SignalInputOptions extends RecordingOptions {
  readonly in: string;
  readonly ppm?: number;
}

const CHUNK_SAMPLES = 1 << 15;
const MAX_PPM = 1000;

export function ppmOption(): Option {
  return new Option('--ppm <error>', "how fast the radio's clock runs, in parts per million").argParser(
    numberArgument(-MAX_PPM, MAX_PPM),
  );
}

/**
 * Gives `consume` the rest of a recording in chunks, or `limit` samples of it, showing progress. Then closes it
 * and shows its warnings.
 */
export function readToEnd(
  reader: RecordingReader,
  label: string,
  consume: (samples: Float32Array) => void,
  limit: number = Infinity,
): void {
  const progress = new Progress(label);
  const chunk = allocateComplex(CHUNK_SAMPLES);
  const total = limit < Infinity ? limit : reader.sampleCount;
  try {
    for (let done = 0, count; (count = reader.read(complexView(chunk, 0, limit - done))) > 0;) {
      consume(complexView(chunk, 0, count));
      progress.update((done += count), total);
    }
  } finally {
    progress.clear();
    reader.close();
  }
  reader.warnings.forEach(warn);
}

/** What a recording's rate and centre really are. */
export interface TrueClock {
  readonly sampleRateHz: number;
  /** How far the real centre lies above the stated one. */
  readonly tuningErrorHz: number;
}

/** One crystal drives both the sampling and the tuning. */
export function trueClockOf(
  { sampleRateHz, frequencyHz }: Pick<RecordingReader, 'sampleRateHz' | 'frequencyHz'>,
  ppm: number = 0,
): TrueClock {
  if (ppm !== 0 && frequencyHz === undefined) {
    warn('--ppm corrects only the sample rate, since the centre frequency is not known; give --frequency');
  }
  const clockError = ppm * 1e-6;
  return { sampleRateHz: sampleRateHz * (1 + clockError), tuningErrorHz: clockError * (frequencyHz ?? 0) };
}

export interface Conditioning {
  readonly outputRateHz: number;
  /** The width, about the new centre, that must come through. */
  readonly bandwidthHz: number;
  /** Moves the signal up. */
  readonly shiftHz?: number;
}

/** Frees a recording's samples of their clock error, shifts them, and brings them to another rate. */
export class Conditioner {
  /** Output samples for each input sample. */
  readonly rateRatio: number;
  private readonly converter: RateConverter;
  private readonly turnsPerSample: number;
  private phaseTurns = 0;

  constructor(
    { sampleRateHz: inputRateHz, tuningErrorHz }: TrueClock,
    { outputRateHz, bandwidthHz, shiftHz = 0 }: Conditioning,
    emit: (samples: Float32Array) => void,
  ) {
    this.rateRatio = outputRateHz / inputRateHz;
    this.turnsPerSample = (shiftHz + tuningErrorHz) / inputRateHz;
    this.converter = new RateConverter({ inputRateHz, outputRateHz, bandwidthHz }, emit);
  }

  /** Works in place. */
  push(samples: Float32Array): void {
    const { phaseTurns, turnsPerSample } = this;
    if (turnsPerSample !== 0) mix(samples, { phaseTurns, turnsPerSample }, samples);
    this.phaseTurns = (phaseTurns + turnsPerSample * complexCount(samples)) % 1;
    this.converter.push(samples);
  }

  flush(): void {
    this.converter.flush();
  }
}

/** A recording, brought to a waveform's sample rate and freed of its clock error. */
export class SignalInput {
  private readonly reader: RecordingReader;
  private readonly conditioner: Conditioner;

  constructor(options: SignalInputOptions, waveform: BareWaveform, consume: (samples: Float32Array) => void) {
    this.reader = openRecording(options.in, recordingHints(options, waveform.sampleRateHz));
    this.conditioner = new Conditioner(
      trueClockOf(this.reader, options.ppm),
      { outputRateHz: waveform.sampleRateHz, bandwidthHz: centredBandwidthHz(waveform) },
      consume,
    );
  }

  /** That of the recording. */
  get sampleRateHz(): number {
    return this.reader.sampleRateHz;
  }

  run(label: string): void {
    readToEnd(this.reader, label, (samples) => this.conditioner.push(samples));
    this.conditioner.flush();
  }
}
