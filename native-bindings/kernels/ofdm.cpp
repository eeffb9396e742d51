// The wrappers and twins are in src/waveforms/ofdm.
#include "fft.h"

using namespace wl;

WL_KERNEL void wl_multiply_complex(const float* a, const float* b, float* product, int count);

namespace {

// Two runs of active bins: [upper_start, upper_end) and [lower_start, size). Symbols fill the lower first.
struct Subcarriers {
  int upper_start, upper_end, lower_start, lower_count;

  // For the few vectors that a run's edge passes through.
  __attribute__((noinline)) void copy_ragged(const float* symbols, int first_bin, float* values) const {
    for (int bin = first_bin; bin < first_bin + kFloatLanes; bin++, values += 2) {
      if (bin >= lower_start) {
        memcpy(values, symbols + 2 * (bin - lower_start), 2 * sizeof(float));
      } else if (bin >= upper_start && bin < upper_end) {
        memcpy(values, symbols + 2 * (bin - upper_start + lower_count), 2 * sizeof(float));
      } else {
        values[0] = values[1] = 0;
      }
    }
  }

  WL_INLINE const float* locate(const float* symbols, int bin, float* spare) const {
    static constexpr float kSilence[2 * kFloatLanes] = {};
    if (bin >= lower_start) return symbols + 2 * (bin - lower_start);
    if (bin >= upper_start && bin + kFloatLanes <= upper_end)
      return symbols + 2 * (bin - upper_start + lower_count);
    if (bin >= upper_end && bin + kFloatLanes <= lower_start) return kSilence;
    copy_ragged(symbols, bin, spare);
    return spare;
  }
};

}  // namespace

WL_KERNEL void wl_modulate_ofdm(int size, const float* twiddles, float* work, int subcarriers,
                                int upper_start, float gain, const int32_t* prefixes, int period,
                                const float* symbols, int first, int blocks, float* output) {
  const int lower_count = subcarriers / 2;
  const Subcarriers active = {upper_start, upper_start + subcarriers - lower_count, size - lower_count,
                              lower_count};
  for (int block = 0; block < blocks; block++, symbols += 2 * subcarriers) {
    const int prefix = prefixes[(first + block) % period];
    float* const body = output + 2 * prefix;
    float spare[2 * kFloatLanes];
    fft::transform(
        size, twiddles, work,
        [&](int bin) WL_LAMBDA {
          return fft::exchange_parts(fft::load_values(active.locate(symbols, bin, spare), 0));
        },
        [&](int n, Complexes value) WL_LAMBDA {
          fft::store_values(body, n, fft::exchange_parts({value.real * gain, value.imaginary * gain}));
        });
    memcpy(output, output + 2 * size, 2 * prefix * sizeof(float));
    output = body + 2 * size;
  }
}

WL_KERNEL void wl_analyse_ofdm(int size, const float* twiddles, float* work, int subcarriers, int upper_start,
                               const int32_t* prefixes, int period, const float* weights, float* spectrum,
                               const float* samples, int first, int blocks, float* bins) {
  const int lower_count = subcarriers / 2;
  for (int block = 0; block < blocks; block++, bins += 2 * subcarriers) {
    if (block > 0) samples += 2 * (size + prefixes[(first + block) % period]);
    wl_forward_fft(size, twiddles, work, samples, spectrum);
    wl_multiply_complex(spectrum + 2 * (size - lower_count), weights, bins, lower_count);
    wl_multiply_complex(spectrum + 2 * upper_start, weights + 2 * lower_count, bins + 2 * lower_count,
                        subcarriers - lower_count);
  }
}
