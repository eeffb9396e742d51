// The twin is in src/dsp/kernels/table-sums.ts.
#include "complex.h"

namespace wl::table_sums {

constexpr int kPaddingSamples = 64;
constexpr int kLongRun = 8, kShortRun = 3;
static_assert(kLongRun * kFloatLanes <= 2 * kPaddingSamples);

// A number of quarter turns: the parts may be swapped, and then signs are flipped. No branch depends on it.
class Turn {
 public:
  WL_INLINE explicit Turn(int quarters) {
    const auto sign = [](bool negative) { return splat(negative ? -1 : 1); };
    signs_ = shuffle<Interleaved<0>>(sign((quarters + 1) & 2), sign(quarters & 2));
    sources_ = __builtin_convertvector(lane_numbers(), Ints) ^ (quarters & 1);
  }

  // A product with 1 or -1 is exact, and fuses with the addition that follows.
  WL_INLINE Floats operator()(Floats value) const { return swap(value) * signs_; }

 private:
  WL_INLINE Floats swap(Floats value) const {
#if defined(__AVX512F__) && WL_VECTOR_BYTES == 64
    return _mm512_permutevar_ps(value, (__m512i)sources_);
#elif defined(__AVX2__) && WL_VECTOR_BYTES == 32
    return _mm256_permutevar_ps(value, (__m256i)sources_);
#else
    return (Ints{} + sources_[0]) != 0 ? shuffle<Exchanged<1>>(value, value) : value;
#endif
  }

  Ints sources_;
  Floats signs_;
};

// Writes `Vectors` vectors of the sum, or `floats` if that is less.
template <int Vectors>
WL_INLINE void sum_run(const float* table, const uint32_t* terms, int64_t count, const Turn* turns,
                       float limit, float* output, int64_t floats) {
  Floats totals[Vectors] = {};
  for (int64_t t = 0; t < count; t++) {
    const float* from = table + 2 * (int64_t)(terms[t] >> 2);
    const Turn turn = turns[terms[t] & 3];
#pragma GCC unroll 8
    for (int v = 0; v < Vectors; v++) totals[v] += turn(load<Floats>(from + v * kFloatLanes));
  }
#pragma GCC unroll 8
  for (int v = 0; v < Vectors; v++, floats -= kFloatLanes) {
    const Floats total = maximum(minimum(totals[v], splat(limit)), splat(-limit));
    if (floats < kFloatLanes) return store(output + v * kFloatLanes, total, floats);
    store(output + v * kFloatLanes, total);
  }
}

}  // namespace wl::table_sums

// The steps are checked here, as they are read. It returns -1 at the first that would leave a buffer.
WL_KERNEL int wl_table_sums(const float* table, int table_samples, const int32_t* steps, int step_words,
                            float limit, float* output, int room) {
  using namespace wl;
  using namespace wl::table_sums;
  const Turn turns[4] = {Turn(0), Turn(1), Turn(2), Turn(3)};
  int64_t written = 0;
  for (int64_t at = 0; at < step_words;) {
    if (at + 2 > step_words) return -1;
    const int64_t samples = steps[at], count = steps[at + 1];
    const uint32_t* terms = (const uint32_t*)steps + at + 2;
    at += 2 + count;
    if (samples < 0 || samples > room - written || count < 0 || at > step_words) return -1;
    for (int64_t t = 0; t < count; t++) {
      if ((terms[t] >> 2) + samples + kPaddingSamples > table_samples) return -1;
    }
    float* to = output + 2 * written;
    int64_t done = 0;
    for (; 2 * samples - done > 2 * kShortRun * kFloatLanes; done += kLongRun * kFloatLanes) {
      sum_run<kLongRun>(table + done, terms, count, turns, limit, to + done, 2 * samples - done);
    }
    for (; done < 2 * samples; done += kShortRun * kFloatLanes) {
      sum_run<kShortRun>(table + done, terms, count, turns, limit, to + done, 2 * samples - done);
    }
    written += samples;
  }
  return written;
}
