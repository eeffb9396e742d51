// The wrappers and twins are in src/transforms/fast-convolution.
#include "fft.h"

using namespace wl;

WL_KERNEL void wl_add_weighted(const float* bins, const float* weights, float cosine, float sine,
                               float* total, int count) {
  for_each_run(2 * count, [&](int i, int n) WL_LAMBDA {
    const Floats value = load<Floats>(bins + i, n);
    const Floats turned = value * cosine + times_j(value) * sine;
    store(total + i, load<Floats>(total + i, n) + turned * load<Floats>(weights + i, n), n);
  });
}

// Overlap-save with one real weight for each bin. Half of `overlap` is a whole number of vectors.
WL_KERNEL void wl_filter_blocks(int size, const float* twiddles, float* work, int overlap,
                                const float* weights, float* spectrum, const float* input, int blocks,
                                float* output) {
  const int hop = size - overlap;
  for (int block = 0; block < blocks; block++, input += 2 * hop, output += 2 * hop) {
    // The spectrum stays split and in the transform's own order, which spares both sides their shuffles.
    fft::transform(
        size, twiddles, work, [=](int n) WL_LAMBDA { return fft::load_values(input, n); },
        [=](int k, Complexes value) WL_LAMBDA {
          const Floats weight = fft::load_weights(weights, k);
          fft::store_split(spectrum + 2 * k, 0, {value.real * weight, value.imaginary * weight});
        });
    fft::transform(
        size, twiddles, work,
        [=](int k) WL_LAMBDA { return fft::exchange_parts(fft::load_split(spectrum + 2 * k, 0)); },
        [=](int n, Complexes value) WL_LAMBDA {
          const int kept = n - overlap / 2;
          if (kept >= 0 && kept < hop) fft::store_values(output, kept, fft::exchange_parts(value));
        });
  }
}
