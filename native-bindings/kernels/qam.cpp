// QAM mapping and soft demapping on bit planes. The twins are in src/dsp/qam.ts.
#include "complex.h"

using namespace wl;

namespace {

typedef int8_t NarrowInts __attribute__((vector_size(kFloatLanes)));

// 1 for a bit of 0, and -1 for a bit of 1.
WL_INLINE Floats load_signs(const uint8_t* bits, int count) {
#if defined(__AVX512BW__) && WL_VECTOR_BYTES == 64
  const Uints wide = (Uints)_mm512_cvtepu8_epi32(_mm_maskz_loadu_epi8((1u << count) - 1, bits));
#elif defined(__AVX2__) && WL_VECTOR_BYTES == 32
  const Uints wide = (Uints)_mm256_cvtepu8_epi32(_mm_cvtsi64_si128((int64_t)load<NarrowInts>(bits, count)));
#else
  const Uints wide = (Uints) __builtin_convertvector(load<NarrowInts>(bits, count), Ints);
#endif
  return (Floats)(wide << 31 | (Uints)splat(1));
}

WL_INLINE void store_llrs(int8_t* llrs, Floats value, int count) {
  const Floats limited = nearest_integer(minimum(maximum(value, splat(-127)), splat(127)));
  const Ints wide = __builtin_convertvector(limited, Ints);
#if defined(__AVX512BW__) && WL_VECTOR_BYTES == 64
  _mm_mask_storeu_epi8(llrs, (1u << count) - 1, _mm512_cvtepi32_epi8((__m512i)wide));
#elif defined(__AVX2__) && WL_VECTOR_BYTES == 32
  const __m128i words =
      _mm_packs_epi32(_mm256_castsi256_si128((__m256i)wide), _mm256_extracti128_si256((__m256i)wide, 1));
  store(llrs, (NarrowInts)(int64_t)_mm_cvtsi128_si64(_mm_packs_epi16(words, words)), count);
#else
  store(llrs, __builtin_convertvector(wide, NarrowInts), count);
#endif
}

WL_INLINE Floats map_axis(const uint8_t* bits, int64_t plane_stride, int axis_bits, int count) {
  Floats level = load_signs(bits + (axis_bits - 1) * plane_stride, count);
  for (int bit = axis_bits - 2, half = 2; bit >= 0; bit--, half *= 2) {
    level = load_signs(bits + bit * plane_stride, count) * (splat(half) - level);
  }
  return level;
}

WL_INLINE void demap_axis(Floats level, Floats weight, int8_t* llrs, int64_t plane_stride, int axis_bits,
                          int count) {
  for (int half = 1 << (axis_bits - 1); half > 1; half /= 2, llrs += plane_stride) {
    const Floats distance = absolute(level);
    const Floats ring = maximum(nearest_integer(minimum(0.5f * distance + 0.5f, splat(half))), splat(1));
    const Floats llr = weight * ring * (distance + 1.0f - ring);
    store_llrs(llrs, level < 0.0f ? -llr : llr, count);
    level = splat(half) - distance;
  }
  store_llrs(llrs, weight * level, count);
}

// Calls body(axis_bits) with a compile-time constant, so that the loops over an axis's bits unroll.
template <int AxisBits = 4, class Body>
WL_INLINE void with_axis_bits(int bits_per_symbol, Body body) {
  if constexpr (AxisBits > 1) {
    if (bits_per_symbol < 2 * AxisBits) return with_axis_bits<AxisBits - 1>(bits_per_symbol, body);
  }
  body(std::integral_constant<int, AxisBits>{});
}

}  // namespace

WL_KERNEL void wl_map_qam(const uint8_t* bits, int bits_per_symbol, float unit, float* symbols, int count) {
  const uint8_t* imaginary_bits = bits_per_symbol == 1 ? bits : bits + count;
  with_axis_bits(bits_per_symbol, [&](auto axis_bits) WL_LAMBDA {
    for_each_run(count, [&](int i, int n) WL_LAMBDA {
      const Floats real = map_axis(bits + i, 2 * (int64_t)count, axis_bits, n);
      const Floats imaginary = map_axis(imaginary_bits + i, 2 * (int64_t)count, axis_bits, n);
      store_complex(symbols, i, {real * unit, imaginary * unit}, n);
    });
  });
}

WL_KERNEL void wl_demap_qam(const float* symbols, const float* precisions, int bits_per_symbol, float unit,
                            float steps_per_nat, int8_t* llrs, int count) {
  const float per_unit = 1 / unit;
  with_axis_bits(bits_per_symbol, [&](auto axis_bits) WL_LAMBDA {
    for_each_run(count, [&](int i, int n) WL_LAMBDA {
      const Complexes symbol = load_complex(symbols, i, n);
      const Floats weight = load<Floats>(precisions + i, n) * (4 * unit * unit * steps_per_nat);
      if (axis_bits == 1 && bits_per_symbol == 1) {
        store_llrs(llrs + i, weight * (symbol.real + symbol.imaginary) * per_unit, n);
        return;
      }
      demap_axis(symbol.real * per_unit, weight, llrs + i, 2 * (int64_t)count, axis_bits, n);
      demap_axis(symbol.imaginary * per_unit, weight, llrs + count + i, 2 * (int64_t)count, axis_bits, n);
    });
  });
}
