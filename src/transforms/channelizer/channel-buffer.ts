import { allocateComplex, complexCount, complexView } from '../../dsp/complex.js';
import { defineKernel } from '../../native/kernel.js';

const CACHE_LINE_SAMPLES = 8;

const transposeKernel = defineKernel(
  'void wl_transpose(const float *from, int from_stride, int rows, int columns, float *to, int to_stride)',
  (
    from: Float32Array,
    fromStride: number,
    rows: number,
    columns: number,
    to: Float32Array,
    toStride: number,
  ): void => {
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) {
        to[2 * (column * toStride + row)] = from[2 * (row * fromStride + column)];
        to[2 * (column * toStride + row) + 1] = from[2 * (row * fromStride + column) + 1];
      }
    }
  },
);

/** A run of samples for each channel. A *frame* is one sample of every channel. */
export class ChannelBuffer {
  /** From one channel to the next, in samples. */
  readonly stride: number;
  private readonly values: Float32Array;

  constructor(
    readonly channels: number,
    readonly capacity: number,
  ) {
    // An odd number of cache lines keeps the channels from sharing a few sets of the cache.
    this.stride = CACHE_LINE_SAMPLES * (Math.ceil(capacity / CACHE_LINE_SAMPLES) | 1);
    this.values = allocateComplex(channels * this.stride);
  }

  /** The first `count` samples of a channel, to read or to fill. */
  samplesOf(channel: number, count: number = this.capacity): Float32Array {
    return complexView(this.values, channel * this.stride, Math.min(count, this.capacity));
  }

  /** Deals out frames, from sample `start` of each channel on, and returns their number. */
  writeFrames(start: number, frames: Float32Array): number {
    const { channels, stride } = this;
    const count = Math.floor(complexCount(frames) / channels);
    transposeKernel.run(frames, channels, count, channels, this.roomFrom(start, count), stride);
    return count;
  }

  readFrames(start: number, frames: Float32Array): void {
    const { channels, stride } = this;
    const count = Math.floor(complexCount(frames) / channels);
    transposeKernel.run(this.roomFrom(start, count), stride, channels, count, frames, channels);
  }

  /** All the channels from sample `start` of the first on, for a kernel that touches `count` samples of each. */
  roomFrom(start: number, count: number): Float32Array {
    if (!(start >= 0 && start + count <= this.capacity)) {
      throw new RangeError(`a channel holds ${this.capacity} samples, not ${start} to ${start + count}`);
    }
    return this.values.subarray(2 * start);
  }
}
