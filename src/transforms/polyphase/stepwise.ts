// A side of a bank of any size, as separate steps on batches of frames: realisation C of Moret and Tonello, "Design of
// Orthogonal Filtered Multitone Modulation Systems and Comparison among Efficient Realizations".
import { complexView } from '../../dsp/complex.js';
import { nextPowerOfTwo } from '../../dsp/fft/index.js';
import { RowFft } from '../../dsp/fft/row-fft.js';
import type { Analysis, Synthesis } from './fused.js';
import { fold, unfold, weighColumns } from './kernels.js';
import type { Plan } from './plan.js';

/** Enough to make a native call cheap, and little enough to stay in the cache. */
const BATCH_VALUES = 4096;

/** Channels whose bins follow each other. */
interface ChannelRun {
  readonly firstChannel: number;
  readonly firstBin: number;
  readonly weights: Float32Array;
}

export function stepwiseAnalysis(plan: Plan): Analysis {
  const { size, hop, channels } = plan.shape;
  const [batchFrames, runs] = [batchFramesOf(plan), runsOf(plan)];
  const fft = new RowFft(size, 'forward', batchFrames);
  const folding = { ...plan.folding, rows: fft.input, rowStride: fft.stride };
  return (samples, firstFrame, frames, values) => {
    for (let done = 0; done < frames; done += batchFrames) {
      const batch = Math.min(batchFrames, frames - done);
      fold(folding, plan.shiftOf(firstFrame + done), samples.subarray(2 * done * hop), batch);
      fft.run(batch);
      for (const { firstChannel, firstBin, weights } of runs) {
        const from = { values: fft.output, start: firstBin, stride: fft.stride };
        weighColumns(
          weights,
          from,
          { values, start: done * channels + firstChannel, stride: channels },
          batch,
        );
      }
    }
  };
}

export function stepwiseSynthesis(plan: Plan): Synthesis {
  const { size, hop, channels, prototype } = plan.shape;
  const [batchFrames, runs] = [batchFramesOf(plan), runsOf(plan)];
  const fft = new RowFft(size, 'inverse', batchFrames);
  const folding = { ...plan.folding, rows: fft.output, rowStride: fft.stride };
  const tailSamples = Math.max(0, prototype.length - hop);
  return (values, firstFrame, frames, sums, output) => {
    sums.fill(0, 2 * tailSamples, 2 * (tailSamples + frames * hop));
    for (let done = 0; done < frames; done += batchFrames) {
      const batch = Math.min(batchFrames, frames - done);
      for (const { firstChannel, firstBin, weights } of runs) {
        const to = { values: fft.input, start: firstBin, stride: fft.stride };
        weighColumns(weights, { values, start: done * channels + firstChannel, stride: channels }, to, batch);
      }
      fft.run(batch);
      unfold(folding, plan.shiftOf(firstFrame + done), sums.subarray(2 * done * hop), batch);
    }
    output.set(complexView(sums, 0, frames * hop));
  };
}

function batchFramesOf({ shape }: Plan): number {
  return nextPowerOfTwo(Math.ceil(BATCH_VALUES / Math.max(shape.size, shape.hop)));
}

/** Two where the channels wrap round the end of the DFT. */
function runsOf({ shape, firstBin, weights }: Plan): ChannelRun[] {
  const unwrapped = Math.min(shape.channels, shape.size - firstBin);
  return [
    { firstChannel: 0, firstBin, weights: weights.subarray(0, 2 * unwrapped) },
    { firstChannel: unwrapped, firstBin: 0, weights: weights.subarray(2 * unwrapped) },
  ].filter((run) => run.weights.length > 0);
}
