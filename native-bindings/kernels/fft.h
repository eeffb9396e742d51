// A forward FFT for powers of two, into which callers fold their own first and last steps.
//
// With L lanes, lane l of the vectors holds samples l, l + L, l + 2L, ... The first passes transform all L of
// these sequences side by side, with no shuffles. The last pass transposes L vectors at a time and joins the
// lanes.
#pragma once

#include "complex.h"

namespace wl::fft {

// The value that a lane holds. In this order, splitting and joining the two parts stays within 16-byte
// blocks.
constexpr int value_in_lane(int lane) { return lane % 4 / 2 * kFloatLanes / 2 + lane / 4 * 2 + lane % 2; }

constexpr int lane_of_value(int value) {
  return value % (kFloatLanes / 2) / 2 * 4 + value / (kFloatLanes / 2) * 2 + value % 2;
}

constexpr int reverse_bits(int index, int count) {
  return count == 1 ? 0 : index % 2 * count / 2 + reverse_bits(index / 2, count / 2);
}

template <int Part>
struct PartsOfBlocks {
  static constexpr int of(int lane) {
    return lane / 4 * 4 + lane % 2 * 2 + Part + lane % 4 / 2 * kFloatLanes;
  }
};

template <int Half>
struct ZippedBlocks {
  static constexpr int of(int lane) {
    return lane / 4 * 4 + 2 * Half + lane % 4 / 2 + lane % 2 * kFloatLanes;
  }
};

template <int Distance, int Side>
struct TradedBlocks {
  static constexpr int of(int lane) {
    return (lane & ~Distance) + Side * Distance + (lane & Distance ? kFloatLanes : 0);
  }
};

// Interleaved values, from number `start` on, to and from the order of value_in_lane.
WL_INLINE Complexes load_values(const float* values, int start) {
  const Floats low = load<Floats>(values + 2 * start), high = load<Floats>(values + 2 * start + kFloatLanes);
  return {shuffle<PartsOfBlocks<0>>(low, high), shuffle<PartsOfBlocks<1>>(low, high)};
}

WL_INLINE void store_values(float* values, int start, Complexes value) {
  store(values + 2 * start, shuffle<ZippedBlocks<0>>(value.real, value.imaginary));
  store(values + 2 * start + kFloatLanes, shuffle<ZippedBlocks<1>>(value.real, value.imaginary));
}

struct IntoLaneOrder {
  static constexpr int of(int lane) { return value_in_lane(lane); }
};

// Real weights, from number `start` on, in the same order.
WL_INLINE Floats load_weights(const float* weights, int start) {
  const Floats ascending = load<Floats>(weights + start);
  return shuffle<IntoLaneOrder>(ascending, ascending);
}

// Exchanging the parts before and after a forward transform makes it an inverse one.
WL_INLINE Complexes exchange_parts(Complexes value) { return {value.imaginary, value.real}; }

// Work space and tables hold each vector of real parts before its imaginary parts.
WL_INLINE Complexes load_split(const float* from, int vector) {
  return {load<Floats>(from + 2 * kFloatLanes * vector),
          load<Floats>(from + 2 * kFloatLanes * vector + kFloatLanes)};
}

WL_INLINE void store_split(float* to, int vector, Complexes value) {
  store(to + 2 * kFloatLanes * vector, value.real);
  store(to + 2 * kFloatLanes * vector + kFloatLanes, value.imaginary);
}

// Calls body(0), body(1), ... with constants, so that arrays of vectors can live in registers.
template <class Body, int... Index>
WL_INLINE void unroll(Body body, std::integer_sequence<int, Index...>) {
  (body(std::integral_constant<int, Index>{}), ...);
}

template <int Count, class Body>
WL_INLINE void unroll(Body body) {
  unroll(body, std::make_integer_sequence<int, Count>{});
}

// Multiplies by e^(-j pi Eighths / 8), for Eighths from 0 to 7.
template <int Eighths>
WL_INLINE Complexes turn(Complexes x) {
  constexpr float kCosines[] = {1, 0.92387953251f, 0.70710678119f, 0.38268343237f, 0};
  if constexpr (Eighths == 0) {
    return x;
  } else if constexpr (Eighths >= 4) {
    return turn<Eighths - 4>({x.imaginary, -x.real});
  } else if constexpr (Eighths == 2) {
    return {(x.real + x.imaginary) * kCosines[2], (x.imaginary - x.real) * kCosines[2]};
  } else {
    return x * Complexes{splat(kCosines[Eighths]), splat(-kCosines[4 - Eighths])};
  }
}

// The DFT of input(First), input(First + Stride), ..., of up to 16 vectors, given to output(k, value).
template <int Size, int First = 0, int Stride = 1, class Input, class Output>
WL_INLINE void small_dft(Input input, Output output) {
  if constexpr (Size == 1) {
    output(0, input(std::integral_constant<int, First>{}));
  } else {
    Complexes even[Size / 2], odd[Size / 2];
    small_dft<Size / 2, First, 2 * Stride>(input, [&](int k, Complexes value) WL_LAMBDA { even[k] = value; });
    small_dft<Size / 2, First + Stride, 2 * Stride>(
        input, [&](int k, Complexes value) WL_LAMBDA { odd[k] = value; });
    unroll<Size / 2>([&](auto k) WL_LAMBDA {
      const Complexes a = even[k], b = turn<16 * decltype(k)::value / Size>(odd[k]);
      output(k, Complexes{a.real + b.real, a.imaginary + b.imaginary});
      output(k + Size / 2, Complexes{a.real - b.real, a.imaginary - b.imaginary});
    });
  }
}

template <int Distance = 4>
WL_INLINE void trade_blocks(Floats (&rows)[kFloatLanes]) {
  if constexpr (Distance < kFloatLanes) {
    unroll<kFloatLanes / 2>([&](int pair) WL_LAMBDA {
      const int row = pair / Distance * 2 * Distance + pair % Distance;
      const Floats a = rows[row], b = rows[row + Distance];
      rows[row] = shuffle<TradedBlocks<Distance, 0>>(a, b);
      rows[row + Distance] = shuffle<TradedBlocks<Distance, 1>>(a, b);
    });
    trade_blocks<2 * Distance>(rows);
  }
}

WL_INLINE void transpose(Floats (&rows)[kFloatLanes]) {
  // Two rounds of zipping transpose each square of four.
  unroll<kFloatLanes / 2>([&](int step) WL_LAMBDA {
    Floats* square = rows + step / 2 * 4;
    const Floats a = square[0], b = square[1], c = square[2], d = square[3];
    square[0] = shuffle<ZippedBlocks<0>>(a, c);
    square[1] = shuffle<ZippedBlocks<1>>(a, c);
    square[2] = shuffle<ZippedBlocks<0>>(b, d);
    square[3] = shuffle<ZippedBlocks<1>>(b, d);
  });
  trade_blocks(rows);
}

constexpr int kFirstRadix = 8;

// The radix of the pass that joins transforms of `span` vectors, on the way to `vectors`.
constexpr int radix_of_pass(int span, int vectors) {
  const int left = vectors / span;
  return left == 16 ? 4 : left < 8 ? left : 8;
}

// Reads the input in order, and leaves its transforms in bit-reversed order.
template <class Fetch>
WL_INLINE void first_pass(Fetch fetch, int vectors, float* work) {
  const int groups = vectors / kFirstRadix;
  for (int group = 0, place = 0; group < groups; group++) {
    small_dft<kFirstRadix>([&](int j) WL_LAMBDA { return fetch((group + j * groups) * kFloatLanes); },
                           [&](int k, Complexes value)
                               WL_LAMBDA { store_split(work, place * kFirstRadix + k, value); });
    // Counts on by one, from the top bit down.
    place ^= groups - (groups >> (__builtin_ctz(group + 1) + 1));
  }
}

template <int Radix>
void middle_pass(const float* twiddles, int span, int vectors, float* work) {
  for (int block = 0; block < vectors; block += Radix * span) {
    for (int k = 0; k < span; k++) {
      float* first = work + 2 * kFloatLanes * (block + k);
      const float* twiddle = twiddles + 2 * (Radix - 1) * k;
      small_dft<Radix>(
          [&](auto j) WL_LAMBDA {
            constexpr int kPlace = reverse_bits(decltype(j)::value, Radix);
            const Complexes value = load_split(first, kPlace * span);
            return j == 0 ? value : value * Complexes{splat(twiddle[2 * j - 2]), splat(twiddle[2 * j - 1])};
          },
          [&](int j, Complexes value) WL_LAMBDA { store_split(first, j * span, value); });
    }
  }
}

template <class Deliver>
WL_INLINE void last_pass(const float* twiddles, int vectors, const float* work, Deliver deliver) {
  for (int k = 0; k < vectors; k += kFloatLanes, twiddles += 2 * kFloatLanes * (kFloatLanes - 1)) {
    Floats real[kFloatLanes], imaginary[kFloatLanes];
    unroll<kFloatLanes>([&](int lane)
                            WL_LAMBDA { real[lane] = load_split(work, k + value_in_lane(lane)).real; });
    transpose(real);
    unroll<kFloatLanes>(
        [&](int lane) WL_LAMBDA { imaginary[lane] = load_split(work, k + value_in_lane(lane)).imaginary; });
    transpose(imaginary);
    small_dft<kFloatLanes>(
        [&](int j) WL_LAMBDA {
          const int lane = lane_of_value(j);
          const Complexes value = {real[lane], imaginary[lane]};
          return j == 0 ? value : value * load_split(twiddles, j - 1);
        },
        [&](int j, Complexes value) WL_LAMBDA { deliver(k + j * vectors, value); });
  }
}

// Leaves the transform of each lane's own sequence in `work`, in order.
template <class Fetch>
WL_INLINE void transform_lanes(int size, const float* twiddles, float* work, Fetch fetch) {
  const int vectors = size / kFloatLanes;
  first_pass(fetch, vectors, work);
  const float* pass_twiddles = twiddles + 2 * (size - vectors);
  for (int span = kFirstRadix; span < vectors;) {
    const int radix = radix_of_pass(span, vectors);
    (radix == 8   ? middle_pass<8>
     : radix == 4 ? middle_pass<4>
                  : middle_pass<2>)(pass_twiddles, span, vectors, work);
    pass_twiddles += 2 * (radix - 1) * span;
    span *= radix;
  }
}

// fetch(n) gives the inputs from n on, and deliver(k, values) takes the outputs from k on, both in the order
// of value_in_lane. All are fetched before any is delivered. `size` is at least 256, `twiddles` comes from
// wl_prepare_fft, and `work` holds `size` complex values.
template <class Fetch, class Deliver>
WL_INLINE void transform(int size, const float* twiddles, float* work, Fetch fetch, Deliver deliver) {
  transform_lanes(size, twiddles, work, fetch);
  last_pass(twiddles, size / kFloatLanes, work, deliver);
}

}  // namespace wl::fft

WL_KERNEL void wl_prepare_fft(int size, float* twiddles);
WL_KERNEL void wl_forward_fft(int size, const float* twiddles, float* work, const float* input,
                              float* output);
WL_KERNEL void wl_inverse_fft(int size, const float* twiddles, float* work, const float* input,
                              float* output);
