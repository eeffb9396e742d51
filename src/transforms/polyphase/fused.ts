// A side of a bank in one native call for any number of frames, where the kernels' own FFT takes its size. The separate
// steps of the analyser and the synthesiser are the twins.
import { allocateComplex, complexCount } from '../../dsp/complex.js';
import { bindFftKernel, prefersFftKernel } from '../../dsp/fft/kernel-fft.js';
import { requireLength } from '../../native/kernel.js';
import type { Plan } from './plan.js';

export type Analysis = (
  samples: Float32Array,
  firstFrame: number,
  frames: number,
  values: Float32Array,
) => void;

/** `sums` begins with the tail of the earlier frames, and has room for a hop more for each of these. */
export type Synthesis = (
  values: Float32Array,
  firstFrame: number,
  frames: number,
  sums: Float32Array,
  output: Float32Array,
) => void;

type Native = (...values: (number | Float32Array)[]) => void;

export function fusedAnalysis(plan: Plan): Analysis | undefined {
  const { size, channels } = plan.shape;
  if (!prefersFftKernel(size)) return undefined;
  const kernel = bind(
    'wl_analyse_frames',
    'int shift, const float *samples, int frames, float *values',
    plan,
  );
  return (samples, firstFrame, frames, values) => {
    requireLength('samples', samples, 2 * plan.spanOf(frames));
    requireLength('values', values, 2 * frames * channels);
    kernel(plan.shiftOf(firstFrame), samples, frames, values);
  };
}

export function fusedSynthesis(plan: Plan): Synthesis | undefined {
  const { size, hop, channels } = plan.shape;
  if (!prefersFftKernel(size)) return undefined;
  const spectrum = allocateComplex(size);
  const kernel = bind(
    'wl_synthesise_frames',
    'float *spectrum, int shift, const float *values, int frames, float *sums, float *output',
    plan,
  );
  return (values, firstFrame, frames, sums, output) => {
    requireLength('values', values, 2 * frames * channels);
    requireLength('sums', sums, 2 * Math.max(plan.spanOf(frames), frames * hop));
    requireLength('output', output, 2 * frames * hop);
    kernel(spectrum, plan.shiftOf(firstFrame), values, frames, sums, output);
  };
}

function bind(name: string, lastParameters: string, { shape, folding, weights, firstBin }: Plan): Native {
  const { taps, size, hop, rotations, shiftStep } = folding;
  const tables = [taps, complexCount(taps), hop, rotations, shiftStep, weights, shape.channels, firstBin];
  return bindFftKernel<unknown[]>(
    `void ${name}(int size, const float *twiddles, float *work, const float *taps, int length, int hop,
       const float *rotations, int shift_step, const float *weights, int channels, int first_bin, float *row,
       ${lastParameters})`,
    size,
  ).bind(undefined, ...tables, allocateComplex(size));
}
