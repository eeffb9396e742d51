import { allocateComplex, complexCount, complexView } from '../../dsp/complex.js';
import { multiplyReal } from '../../dsp/kernels/arithmetic.js';
import { PolyphaseStreamAnalyser } from '../polyphase/index.js';
import { StreamFramer } from '../polyphase/stream-framer.js';
import { ChannelBuffer } from './channel-buffer.js';
import type { ChannelBank } from './design.js';
import { fusedSplit } from './fused.js';
import { analysisShape } from './shapes.js';

/**
 * Splits a band into channels, each about its own centre. A tone at a channel's centre keeps its level.
 *
 * An exact bank is the exponentially modulated bank of Viholainen, Alhava and Renfors, "Efficient Implementation of
 * Complex Modulated Filter Banks Using Cosine and Sine Modulated Filter Banks". Its real subbands are turned so that
 * each is centred on 0 Hz, which makes their samples real and imaginary in turn.
 */
export class Channelizer {
  /** What `process` fills. */
  readonly output: ChannelBuffer;
  /** This much silence brings out all that went in before it. */
  readonly tailSamples: number;
  private readonly analyser: PolyphaseStreamAnalyser | StreamFramer;
  /** Twice the part that is kept, and zero for the other, for one frame more than a call can give. */
  private readonly keptParts: Float32Array | undefined;
  private framesDone = 0;
  private written = 0;

  constructor(bank: ChannelBank, maxChunkSamples: number) {
    const { channels, decimation, exact, analysis } = bank;
    const shape = analysisShape(bank);
    this.output = new ChannelBuffer(channels, Math.ceil(maxChunkSamples / decimation));
    const split = exact ? undefined : fusedSplit(shape, this.output);
    this.analyser = split
      ? new StreamFramer(shape, Infinity, (samples, firstFrame, frames) => {
          split(samples, firstFrame, frames, this.written);
          this.written += frames;
        })
      : new PolyphaseStreamAnalyser(shape, (frames) => this.take(frames));
    this.tailSamples = analysis.length - 1;
    this.keptParts = exact ? checkerboard(channels, this.output.capacity + 1) : undefined;
  }

  /** Takes up to `maxChunkSamples`, and returns how many samples of each channel are then in `output`. */
  process(samples: Float32Array): number {
    this.written = 0;
    this.analyser.push(samples);
    return this.written;
  }

  private take(frames: Float32Array): void {
    if (this.keptParts) {
      const start = (this.framesDone % 2) * this.output.channels;
      multiplyReal(frames, complexView(this.keptParts, start, complexCount(frames)), frames);
    }
    const count = this.output.writeFrames(this.written, frames);
    this.written += count;
    this.framesDone += count;
  }
}

function checkerboard(channels: number, frames: number): Float32Array {
  const weights = allocateComplex(channels * frames);
  for (let i = 0; i < channels * frames; i++) weights[2 * i + ((i + Math.floor(i / channels)) % 2)] = 2;
  return weights;
}
