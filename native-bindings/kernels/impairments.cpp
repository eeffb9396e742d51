// Inner loops of the channel models. The twins are in src/dsp/kernels/impairments.ts.
#include "complex.h"

using namespace wl;

namespace {

constexpr int kSinusoidsPerSum = 64;

}  // namespace

WL_KERNEL void wl_sum_sinusoids(uint32_t* phases, const uint32_t* steps, float* sums, int count) {
  for (int64_t k = 0; k < count; k++) {
    Complexes total = {};
    for (int64_t i = k * kSinusoidsPerSum; i < (k + 1) * kSinusoidsPerSum; i += kFloatLanes) {
      const Uints phase = load<Uints>(phases + i);
      const Complexes term = phasor(__builtin_convertvector((Ints)phase, Floats) * 0x1p-32f);
      total = {total.real + term.real, total.imaginary + term.imaginary};
      store(phases + i, phase + load<Uints>(steps + i));
    }
    sums[2 * k] = sum(total.real);
    sums[2 * k + 1] = sum(total.imaginary);
  }
}

WL_KERNEL void wl_apply_carrier(float* samples, const float* carrier, float real, float imaginary,
                                int count) {
  for_each_run(2 * count, [&](int i, int n) WL_LAMBDA {
    const Floats turned = multiply_interleaved(load<Floats>(samples + i, n), load<Floats>(carrier + i, n));
    store(samples + i, turned * real + times_j(turned) * imaginary, n);
  });
}

WL_KERNEL void wl_skew_quadrature(float* samples, float from_real, float from_imaginary, int count) {
  for_each_run(count, [&](int i, int n) WL_LAMBDA {
    const Complexes value = load_complex(samples, i, n);
    store_complex(samples, i, {value.real, value.real * from_real + value.imaginary * from_imaginary}, n);
  });
}

WL_KERNEL void wl_round_to_bits(float* values, float steps, int floats) {
  const float step = 1 / steps;
  for_each_run(floats, [&](int i, int n) WL_LAMBDA {
    const Floats code =
        minimum(maximum(load<Floats>(values + i, n) * steps, splat(-steps)), splat(steps - 1));
    store(values + i, nearest_integer(code) * step, n);
  });
}
