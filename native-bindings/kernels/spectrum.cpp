// Power spectra. The wrappers and twins are in src/measure/periodogram.ts and src/dsp/kernels/spectrum.ts.
#include "fft.h"

using namespace wl;

namespace {

struct OutOfFftOrder {
  static constexpr int of(int value) { return fft::lane_of_value(value); }
};

}  // namespace

WL_KERNEL void wl_add_periodogram(int size, const float* twiddles, float* work, const float* samples,
                                  const float* window, float limit, float* total) {
  const auto sane = [&](Floats value) WL_LAMBDA { return absolute(value) <= limit ? value : Floats{}; };
  fft::transform(
      size, twiddles, work,
      [&](int n) WL_LAMBDA {
        const Complexes value = fft::load_values(samples, n);
        const Floats weight = fft::load_weights(window, n);
        return Complexes{sane(value.real) * weight, sane(value.imaginary) * weight};
      },
      [&](int k, Complexes bins) WL_LAMBDA {
        store(total + k, load<Floats>(total + k) + shuffle<OutOfFftOrder>(power(bins), Floats{}));
      });
}

WL_KERNEL void wl_centre_sum(const double* wide, const float* narrow, double gain, float* output, int count) {
  const int negative = count / 2, rest = count - negative;
  for (int i = 0; i < negative; i++) output[i] = (wide[rest + i] + narrow[rest + i]) * gain;
  for (int i = 0; i < rest; i++) output[negative + i] = (wide[i] + narrow[i]) * gain;
}
