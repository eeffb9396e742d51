// The twins are in src/dsp/kernels/gather.ts.
#include "simd.h"

namespace {

// Indices are limited here, which costs far less than a pass over them in the wrapper.
template <int Floats>
WL_INLINE void gather_singly(const float* source, uint32_t last_index, const uint32_t* indices, float* output,
                             int count) {
#pragma GCC unroll 4
  for (int64_t i = 0; i < count; i++) {
    const int64_t index = wl::minimum(indices[i], last_index);
    memcpy(output + Floats * i, source + Floats * index, Floats * sizeof(float));
  }
}

// The indices of cells mostly rise in small steps. One permutation then picks a vector of them out of two.
template <int Floats>
WL_INLINE void gather(const float* source, uint32_t last_index, const uint32_t* indices, float* output,
                      int count) {
  int64_t i = 0;
#if defined(__AVX512F__) && WL_VECTOR_BYTES == 64
  constexpr uint32_t kRun = wl::kFloatLanes / Floats;
  for (; i + kRun <= count; i += kRun) {
    const uint64_t first = indices[i];
    const wl::Uints run = Floats == 1 ? wl::load<wl::Uints>(indices + i)
                                      : (wl::Uints)_mm512_cvtepu32_epi64(wl::load<__m256i>(indices + i));
    const __m512i offsets = Floats == 1 ? (__m512i)(run - (uint32_t)first) : (__m512i)run - (long long)first;
    if (first + 2 * kRun - 1 > last_index || _mm512_cmpge_epu32_mask(offsets, _mm512_set1_epi32(2 * kRun))) {
      gather_singly<Floats>(source, last_index, indices + i, output + Floats * i, kRun);
      continue;
    }
    const __m512i low = _mm512_loadu_si512(source + Floats * first);
    const __m512i high = _mm512_loadu_si512(source + Floats * (first + kRun));
    _mm512_storeu_si512(output + Floats * i, Floats == 1 ? _mm512_permutex2var_epi32(low, offsets, high)
                                                         : _mm512_permutex2var_epi64(low, offsets, high));
  }
#endif
  gather_singly<Floats>(source, last_index, indices + i, output + Floats * i, count - i);
}

}  // namespace

WL_KERNEL void wl_gather_real(const float* source, int last_index, const uint32_t* indices, float* output,
                              int count) {
  gather<1>(source, last_index, indices, output, count);
}

WL_KERNEL void wl_gather_complex(const float* source, int last_index, const uint32_t* indices, float* output,
                                 int count) {
  gather<2>(source, last_index, indices, output, count);
}

WL_KERNEL void wl_scatter_complex(const float* source, const uint32_t* indices, float* output, int last_index,
                                  int count) {
  for (int64_t i = 0; i < count; i++) {
    const int64_t index = wl::minimum<uint32_t>(indices[i], last_index);
    memcpy(output + 2 * index, source + 2 * i, 2 * sizeof(float));
  }
}
