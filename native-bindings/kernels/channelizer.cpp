// A bank of few channels, with one frame in each lane. The wrapper is in src/transforms/channelizer/fused.ts.
#include "lane-dft.h"

using namespace wl;

namespace {

// `lane_weights` is laid out for the widest vectors.
constexpr int kWeightLanes = 16;

// Folds the frames that start at `starts`, and leaves branch i of all of them in vector i of `branches`.
WL_INLINE void fold_into_lanes(const float* taps, int length, int size, const float* samples,
                               const int (&starts)[kFloatLanes], float* branches) {
  for (int i = 0; i < 2 * size; i += kFloatLanes) {
    Floats sums[kFloatLanes] = {};
    const auto add_term = [&](int at, int n) WL_LAMBDA {
      const Floats weights = load<Floats>(taps + at, n);
      fft::unroll<kFloatLanes>(
          [&](int lane) WL_LAMBDA { sums[lane] += weights * load<Floats>(samples + at + starts[lane], n); });
    };
    int at = i;
    for (; at + kFloatLanes <= 2 * length; at += 2 * size) add_term(at, kFloatLanes);
    if (at < 2 * length) add_term(at, 2 * length - at);
    fft::transpose(sums);
    fft::unroll<kFloatLanes>([&](int row)
                                 WL_LAMBDA { store(branches + (i + row) * kFloatLanes, sums[row]); });
  }
}

}  // namespace

// The transform leaves each vector with a run of one channel, so nothing is transposed back. A frame's lane
// follows from its number, which keeps the rounding independent of the chunking. `lane_weights` holds, for
// each channel, the real and then the imaginary parts of the phases of 16 frames from number 0 on.
WL_KERNEL void wl_channelize(int size, const float* twiddles, float* work, const float* taps, int length,
                             int hop, const float* rotations, const float* lane_weights, int first_bin,
                             int first_frame, const float* samples, int frames, float* output, int stride) {
  float* const branches = work + 2 * size * kFloatLanes;
  for (int frame = -(first_frame % kFloatLanes); frame < frames; frame += kFloatLanes) {
    int starts[kFloatLanes];
    // Spare lanes repeat the first frame or the last.
    for (int lane = 0; lane < kFloatLanes; lane++) {
      starts[lane] = 2 * hop * minimum(maximum(frame + lane, 0), frames - 1);
    }
    fold_into_lanes(taps, length, size, samples, starts, branches);
    const int shift = (first_frame + frame) % (2 * size) * hop % (2 * size);
    fft::transform_lanes(size * kFloatLanes, twiddles, work, [&](int n) WL_LAMBDA {
      const int branch = (n / kFloatLanes - shift) & (size - 1);
      const Complexes value = fft::load_split(branches, branch);
      return rotations ? value * fft::broadcast(rotations, branch + shift) : value;
    });
    const int first = maximum(frame, 0), count = minimum(frame + kFloatLanes, frames) - first;
    for (int channel = 0; channel < size; channel++) {
      const float* weights = lane_weights + 2 * kWeightLanes * channel;
      const Complexes value = fft::load_split(work, (first_bin + channel) & (size - 1)) *
                              Complexes{load<Floats>(weights), load<Floats>(weights + kWeightLanes)};
      float* const to = output + 2 * ((int64_t)channel * stride + first);
      if (count == kFloatLanes) {
        store_complex(to, 0, value);
      } else {
        float run[2 * kFloatLanes];
        store_complex(run, 0, value);
        memcpy(to, run + 2 * (first - frame), 2 * count * sizeof(float));
      }
    }
  }
}
