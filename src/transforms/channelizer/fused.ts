import { allocateComplex, phasors } from '../../dsp/complex.js';
import { LANE_FFT_SIZES, laneFftTables, WIDEST_LANES } from '../../dsp/fft/row-fft.js';
import { activeKernelLibrary, requireLength } from '../../native/kernel.js';
import type { PolyphaseShape } from '../polyphase/index.js';
import { Plan } from '../polyphase/plan.js';
import type { ChannelBuffer } from './channel-buffer.js';

/** Writes the frames to each channel of the buffer, from its sample `start` on. */
type Split = (samples: Float32Array, firstFrame: number, frames: number, start: number) => void;

/**
 * A bank of few channels, all in use and with carriers that run free, from the band to the channels in one native
 * call. The polyphase analyser and `writeFrames` are its twin.
 */
export function fusedSplit(shape: PolyphaseShape, output: ChannelBuffer): Split | undefined {
  const { bind } = activeKernelLibrary();
  const { size, hop, prototype } = shape;
  if (!bind || !LANE_FFT_SIZES.includes(size)) return undefined;
  const plan = new Plan(shape, 'forward');
  const { taps, rotations } = plan.folding;
  const kernel = bind(
    `void wl_channelize(int size, const float *twiddles, float *work, const float *taps, int length, int hop,
       const float *rotations, const float *lane_weights, int first_bin, int first_frame, const float *samples,
       int frames, float *output, int stride)`,
  ) as (...values: (number | Float32Array | null)[]) => void;
  const tables = [taps, prototype.length, hop, rotations, laneWeights(plan), plan.firstBin];
  const run = kernel.bind(undefined, size, ...laneFftTables(bind, size), ...tables);
  return (samples, firstFrame, frames, start) => {
    requireLength('samples', samples, 2 * plan.spanOf(frames));
    run(firstFrame % (2 * size), samples, frames, output.roomFrom(start, frames), output.stride);
  };
}

function laneWeights({ shape }: Plan): Float32Array {
  const { size, hop, firstFrequency, phaseOrigin } = shape;
  const weights = allocateComplex(size * WIDEST_LANES);
  for (let k = 0; k < size; k++) {
    phasors(WIDEST_LANES, (frame) => ((k + firstFrequency) * (phaseOrigin - frame * hop)) / size).forEach(
      (part, i) => (weights[(2 * k + (i % 2)) * WIDEST_LANES + (i >> 1)] = part),
    );
  }
  return weights;
}
