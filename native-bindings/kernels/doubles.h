// Vectors of float64.
#pragma once

#include "simd.h"

namespace wl {

constexpr int kDoubleLanes = kVectorBytes / 8;

typedef double Doubles __attribute__((vector_size(kVectorBytes)));
typedef int64_t Longs __attribute__((vector_size(kVectorBytes)));

template <class Source, int... Lane>
WL_INLINE Doubles shuffle(Doubles a, Doubles b, std::integer_sequence<int, Lane...>) {
#if defined(__clang__)
  return __builtin_shufflevector(a, b, Source::of(Lane)...);
#else
  return __builtin_shuffle(a, b, Longs{Source::of(Lane)...});
#endif
}

// Lane i of the result is lane Source::of(i) of a and b laid end to end.
template <class Source>
WL_INLINE Doubles shuffle(Doubles a, Doubles b) {
  return shuffle<Source>(a, b, std::make_integer_sequence<int, kDoubleLanes>{});
}

}  // namespace wl
