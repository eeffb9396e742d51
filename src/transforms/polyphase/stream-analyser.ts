import { allocateComplex, complexView } from '../../dsp/complex.js';
import { PolyphaseAnalyser } from './analyser.js';
import { StreamFramer, type StreamShape } from './stream-framer.js';

const EMITTED_VALUES = 1 << 14;

/** The analysis side of a bank on a stream. A frame comes out with its last sample. NaN and infinity enter as zero. */
export class PolyphaseStreamAnalyser {
  private readonly framer: StreamFramer;

  /** `emit` gets one or more whole frames, which are valid only during the call. */
  constructor(shape: StreamShape, emit: (values: Float32Array) => void) {
    const analyser = new PolyphaseAnalyser(shape);
    const { channels } = analyser.shape;
    const batchFrames = Math.ceil(EMITTED_VALUES / channels);
    const room = allocateComplex(batchFrames * channels);
    this.framer = new StreamFramer(shape, batchFrames, (samples, firstFrame, frames) => {
      const values = complexView(room, 0, frames * channels);
      analyser.analyse(samples, firstFrame, values);
      emit(values);
    });
  }

  push(samples: Float32Array): void {
    this.framer.push(samples);
  }
}
