import { complexCount } from '../dsp/complex.js';
import { RateConverter } from '../dsp/rate-converter.js';
import { centredBandwidthHz } from '../measure/allocation.js';
import { createRecording, type RecordingWriter, type SampleFormat } from '../recording/index.js';
import type { OutputOptions } from '../support/files.js';
import type { BareWaveform } from '../waveforms/waveform.js';
import { warn } from './output.js';
import type { RecordingOptions } from './recording-options.js';

export interface SignalOutputOptions extends RecordingOptions, OutputOptions {
  readonly out: string;
}

/** The keys that a command reports of a recording that it wrote. */
export interface WrittenRecording {
  readonly samples: number;
  readonly format: SampleFormat;
  readonly sampleRate: number;
  readonly frequency: number | null;
  readonly clippedSamples: number;
}

/** A waveform's samples on their way into a recording, at the rate that the flags ask for. */
export class SignalOutput {
  private readonly sampleRateHz: number;
  private readonly frequencyHz: number | undefined;
  private readonly converter: RateConverter;
  private readonly writer: RecordingWriter;
  private readonly rateRatio: number;
  /** At the waveform's rate. */
  private samplesTaken = 0;
  private packetStart = 0;

  constructor({ out, rate, frequency, format, force }: SignalOutputOptions, waveform: BareWaveform) {
    const sampleRateHz = (this.sampleRateHz = rate ?? waveform.sampleRateHz);
    this.frequencyHz = frequency;
    this.rateRatio = sampleRateHz / waveform.sampleRateHz;
    this.converter = new RateConverter(
      {
        inputRateHz: waveform.sampleRateHz,
        outputRateHz: sampleRateHz,
        bandwidthHz: centredBandwidthHz(waveform),
      },
      (samples) => this.writer.write(samples),
    );
    this.writer = createRecording(out, { sampleRateHz, frequencyHz: frequency, format, force });
  }

  write(samples: Float32Array): void {
    this.converter.push(samples);
    this.samplesTaken += complexCount(samples);
  }

  /** Annotates what was written since the last packet, if anything was, as a packet. */
  endPacket(): void {
    const end = Math.round(this.samplesTaken * this.rateRatio);
    if (end > this.packetStart) this.writer.markPacket(this.packetStart, end);
    this.packetStart = end;
  }

  close(): WrittenRecording {
    this.converter.flush();
    return closeRecording(this.writer, this.sampleRateHz, this.frequencyHz);
  }
}

/** Closes a recording, and warns of what it could not hold. */
export function closeRecording(
  writer: RecordingWriter,
  sampleRateHz: number,
  frequencyHz: number | undefined,
): WrittenRecording {
  writer.close();
  const { clippedCount, droppedAnnotationCount } = writer;
  if (clippedCount > 0) warn(`${clippedCount} samples were clipped to fit ${writer.format}`);
  if (droppedAnnotationCount > 0)
    warn(`the metadata has no room for the last ${droppedAnnotationCount} annotations`);
  return {
    samples: writer.sampleCount,
    format: writer.format,
    sampleRate: sampleRateHz,
    frequency: frequencyHz ?? null,
    clippedSamples: clippedCount,
  };
}
