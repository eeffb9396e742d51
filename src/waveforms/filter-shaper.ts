import { allocateComplex, complexCount, complexView } from '../dsp/complex.js';
import { createFft, createFft64, nextPowerOfTwo, type Fft } from '../dsp/fft/index.js';
import { multiplyComplex } from '../dsp/kernels/arithmetic.js';
import type { BlockShaper } from './blockwise-modulator.js';

/** Convolves a block with complex taps by one pair of FFTs, at a cost that hardly depends on their number. */
export class FilterShaper implements BlockShaper {
  readonly tailSamples: number;
  private readonly forward: Fft;
  private readonly inverse: Fft;
  private readonly response: Float32Array;
  private readonly padded: Float32Array;
  private readonly spectrum: Float32Array;

  constructor(taps: Float32Array, maxBlockSamples: number) {
    this.tailSamples = complexCount(taps) - 1;
    const size = nextPowerOfTwo(maxBlockSamples + this.tailSamples);
    this.forward = createFft(size, 'forward');
    this.inverse = createFft(size, 'inverse');
    this.padded = allocateComplex(size);
    this.spectrum = allocateComplex(size);
    this.response = allocateComplex(size);
    const response = Float64Array.from(this.response, (_, i) => (i < taps.length ? taps[i] / size : 0));
    createFft64(size, 'forward').run(response, response);
    this.response.set(response);
  }

  shape(samples: Float32Array, count: number): void {
    const { padded, spectrum } = this;
    padded.set(complexView(samples, 0, count));
    this.forward.run(padded.fill(0, 2 * count), spectrum);
    multiplyComplex(spectrum, this.response, spectrum);
    this.inverse.run(spectrum, padded);
    samples.set(complexView(padded, 0, count + this.tailSamples));
  }
}
