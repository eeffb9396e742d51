// The polyphase bank's inner loops. The wrappers and twins are in src/transforms/polyphase.
#include "fft.h"

using namespace wl;

WL_KERNEL void wl_multiply_complex(const float* a, const float* b, float* product, int count);

namespace {

// Independent sums hide the latency of the multiply-add.
constexpr int kFoldVectors = 4;

// The taps i, i + size, i + 2 size, ... share a place in the row, which is (i + shift) mod size. This calls
// body(vectors, i, place, terms, n) for groups of vectors of n floats each, within which the place does not
// wrap and the number of such terms is the same. All positions are in floats.
template <class Body>
WL_INLINE void for_each_branch(int size, int length, int shift, Body body) {
  const int turn = shift < size ? shift : shift - size;
  const int wrap = size - turn, full_terms = length / size, longer = length % size;
  for (int i = 0; i < size;) {
    const int end = minimum(i < wrap ? wrap : size, i < longer ? longer : size);
    const int terms = full_terms + (i < longer), offset = i < wrap ? turn : -wrap;
    for (; i + kFoldVectors * kFloatLanes <= end; i += kFoldVectors * kFloatLanes) {
      body(std::integral_constant<int, kFoldVectors>{}, i, i + offset, terms, kFloatLanes);
    }
    for_each_run(end - i, [&](int j, int n) WL_LAMBDA {
      body(std::integral_constant<int, 1>{}, i + j, i + j + offset, terms, n);
    });
    i = end;
  }
}

WL_INLINE int next_shift(int shift, int step, int size) {
  return shift + step < 2 * size ? shift + step : shift + step - 2 * size;
}

}  // namespace

WL_KERNEL void wl_fold(const float* taps, int length, int size, int hop, const float* rotations, int shift,
                       int shift_step, float* rows, int row_stride, const float* samples, int frames) {
  for (; frames > 0; frames--, samples += 2 * hop, rows += 2 * row_stride) {
    for_each_branch(
        2 * size, 2 * length, 2 * shift, [&](auto vectors, int i, int place, int terms, int n) WL_LAMBDA {
          constexpr int kVectors = decltype(vectors)::value;
          Floats sums[kVectors] = {};
          for (int at = i; terms > 0; terms--, at += 2 * size) {
            fft::unroll<kVectors>([&](int v) WL_LAMBDA {
              sums[v] += load<Floats>(taps + at + v * kFloatLanes, n) *
                         load<Floats>(samples + at + v * kFloatLanes, n);
            });
          }
          fft::unroll<kVectors>([&](int v) WL_LAMBDA {
            if (rotations) {
              sums[v] =
                  multiply_interleaved(sums[v], load<Floats>(rotations + 2 * shift + i + v * kFloatLanes, n));
            }
            store(rows + place + v * kFloatLanes, sums[v], n);
          });
        });
    shift = next_shift(shift, shift_step, size);
  }
}

WL_KERNEL void wl_unfold(const float* taps, int length, int size, int hop, const float* rotations, int shift,
                         int shift_step, const float* rows, int row_stride, float* samples, int frames) {
  for (; frames > 0; frames--, samples += 2 * hop, rows += 2 * row_stride) {
    for_each_branch(
        2 * size, 2 * length, 2 * shift, [&](auto vectors, int i, int place, int terms, int n) WL_LAMBDA {
          constexpr int kVectors = decltype(vectors)::value;
          Floats values[kVectors];
          fft::unroll<kVectors>([&](int v) WL_LAMBDA {
            values[v] = load<Floats>(rows + place + v * kFloatLanes, n);
            if (rotations) {
              values[v] = multiply_interleaved(values[v],
                                               load<Floats>(rotations + 2 * shift + i + v * kFloatLanes, n));
            }
          });
          for (int at = i; terms > 0; terms--, at += 2 * size) {
            fft::unroll<kVectors>([&](int v) WL_LAMBDA {
              float* total = samples + at + v * kFloatLanes;
              store(total, load<Floats>(total, n) + load<Floats>(taps + at + v * kFloatLanes, n) * values[v],
                    n);
            });
          }
        });
    shift = next_shift(shift, shift_step, size);
  }
}

WL_KERNEL void wl_weigh_columns(const float* weights, int columns, const float* from, int from_start,
                                int from_stride, float* to, int to_start, int to_stride, int rows) {
  from += 2 * from_start;
  to += 2 * to_start;
  for (; rows > 0; rows--, from += 2 * from_stride, to += 2 * to_stride) {
    for_each_run(2 * columns, [&](int i, int n) WL_LAMBDA {
      store(to + i, multiply_interleaved(load<Floats>(from + i, n), load<Floats>(weights + i, n)), n);
    });
  }
}

// All the steps of one frame before the next, which keeps its row in the nearest cache.
WL_KERNEL void wl_analyse_frames(int size, const float* twiddles, float* work, const float* taps, int length,
                                 int hop, const float* rotations, int shift_step, const float* weights,
                                 int channels, int first_bin, float* row, int shift, const float* samples,
                                 int frames, float* values) {
  const int unwrapped = minimum(channels, size - first_bin);
  for (; frames > 0; frames--, samples += 2 * hop, values += 2 * channels) {
    wl_fold(taps, length, size, hop, rotations, shift, 0, row, 0, samples, 1);
    wl_forward_fft(size, twiddles, work, row, row);
    wl_multiply_complex(row + 2 * first_bin, weights, values, unwrapped);
    wl_multiply_complex(row, weights + 2 * unwrapped, values + 2 * unwrapped, channels - unwrapped);
    shift = next_shift(shift, shift_step, size);
  }
}

// Its converse. `sums` begins with the tail of the earlier frames, and what lies beyond that is ignored. The
// bins of `spectrum` that no channel uses must be zero.
WL_KERNEL void wl_synthesise_frames(int size, const float* twiddles, float* work, const float* taps,
                                    int length, int hop, const float* rotations, int shift_step,
                                    const float* weights, int channels, int first_bin, float* row,
                                    float* spectrum, int shift, const float* values, int frames, float* sums,
                                    float* output) {
  const int unwrapped = minimum(channels, size - first_bin), tail = maximum(0, length - hop);
  for (; frames > 0; frames--, values += 2 * channels, sums += 2 * hop, output += 2 * hop) {
    memset(sums + 2 * tail, 0, 2 * hop * sizeof(float));
    wl_multiply_complex(values, weights, spectrum + 2 * first_bin, unwrapped);
    wl_multiply_complex(values + 2 * unwrapped, weights + 2 * unwrapped, spectrum, channels - unwrapped);
    wl_inverse_fft(size, twiddles, work, spectrum, row);
    wl_unfold(taps, length, size, hop, rotations, shift, 0, row, 0, sums, 1);
    memcpy(output, sums, 2 * hop * sizeof(float));
    shift = next_shift(shift, shift_step, size);
  }
}
