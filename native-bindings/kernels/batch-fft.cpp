// Many float64 transforms at once, one in each lane. The wrapper is in src/dsp/fft/batch-fft.ts.
#include "doubles.h"
#include "fft.h"

namespace wl::batch {

constexpr int kLanes = kDoubleLanes;
constexpr int kLargestRadix = 31;
// Lines that lie side by side are read with a long stride, which the processor does not foresee.
constexpr int kPrefetchDistance = 8;
// Several groups of such lines are moved together, so that each visit to a row uses a longer run of it.
constexpr int kGroups = 4;

struct Value {
  Doubles real, imaginary;
};

WL_INLINE Value operator+(Value a, Value b) { return {a.real + b.real, a.imaginary + b.imaginary}; }
WL_INLINE Value operator-(Value a, Value b) { return {a.real - b.real, a.imaginary - b.imaginary}; }
WL_INLINE Value turned(Value a, const double* root) {
  return {a.real * root[0] - a.imaginary * root[1], a.real * root[1] + a.imaginary * root[0]};
}

// One pass of Stockham's method. `done` is the product of the earlier radices. A Radix of 0 takes `radix`.
template <int Radix>
void pass(int radix, int size, int done, const double* roots, const Value* __restrict from,
          Value* __restrict to) {
  if (Radix) radix = Radix;
  const int part = size / radix;
  for (int start = 0; start < part; start += done) {
    for (int i = start; i < start + done; i++) {
      Value in[Radix ? Radix : kLargestRadix];
      for (int k = 0; k < radix; k++) in[k] = from[i + k * part];
      const auto put = [&](int j, Value value) WL_LAMBDA {
        to[i + (radix - 1) * start + j * done] = j == 0 ? value : turned(value, roots + 2 * j * start);
      };
      if constexpr (Radix == 4) {
        const Value even = in[0] + in[2], odd = in[1] + in[3], across = in[0] - in[2], skew = in[1] - in[3];
        const Value quarter = {skew.imaginary, -skew.real};
        put(0, even + odd), put(1, across + quarter), put(2, even - odd), put(3, across - quarter);
      } else {
        for (int j = 0; j < radix; j++) {
          Value total = in[0];
          for (int k = 1; k < radix; k++) total = total + turned(in[k], roots + 2 * (j * k % radix) * part);
          put(j, total);
        }
      }
    }
  }
}

// Returns whichever of the two arrays holds the result.
inline Value* transform(int size, const double* roots, Value* from, Value* to) {
  for (int done = 1; done < size;) {
    int radix = size / done % 4 == 0 ? 4 : 2;
    while (size / done % radix != 0) radix++;
    const auto run = radix == 4   ? pass<4>
                     : radix == 2 ? pass<2>
                     : radix == 3 ? pass<3>
                     : radix == 5 ? pass<5>
                                  : pass<0>;
    run(radix, size, done, roots, from, to);
    std::swap(from, to);
    done *= radix;
  }
  return from;
}

template <int Half>
struct Zipped {
  static constexpr int of(int lane) { return Half * kLanes / 2 + lane / 2 + lane % 2 * kLanes; }
};

WL_INLINE void transpose(Doubles (&rows)[kLanes]) {
#pragma GCC unroll 3
  for (int round = 1; round < kLanes; round *= 2) {
    Doubles zipped[kLanes];
    fft::unroll<kLanes / 2>([&](int i) WL_LAMBDA {
      zipped[2 * i] = shuffle<Zipped<0>>(rows[i], rows[i + kLanes / 2]);
      zipped[2 * i + 1] = shuffle<Zipped<1>>(rows[i], rows[i + kLanes / 2]);
    });
    fft::unroll<kLanes>([&](int i) WL_LAMBDA { rows[i] = zipped[i]; });
  }
}

// Up to kLanes lines of a matrix. Value i of line k is number i * step + k * line_step. They are moved in
// runs of kRun values, which whole vectors can do if either step is 1.
struct Lines {
  static constexpr int kRun = 8;
  // The values of each line in a square of doubles.
  static constexpr int kSide = kLanes / 2;
  double* values;
  int count;
  int64_t step, line_step;

  WL_INLINE double* at(int i, int line) const { return values + 2 * (i * step + line * line_step); }

  WL_INLINE void prefetch(int i) const {
    __builtin_prefetch(at(i + kPrefetchDistance, 0));
    __builtin_prefetch(at(i + kPrefetchDistance, kLanes / 2));
  }

  WL_INLINE void read(int first, int end, Value* to) const {
    if (count == kLanes && step == 1 && end - first == kRun) {
      for (int i = first; i < end; i += kSide) {
        Doubles square[kLanes];
        fft::unroll<kLanes>([&](int line) WL_LAMBDA { square[line] = load<Doubles>(at(i, line)); });
        transpose(square);
        fft::unroll<kSide>([&](int j) WL_LAMBDA { to[i + j] = Value{square[2 * j], square[2 * j + 1]}; });
      }
    } else if (count == kLanes && line_step == 1) {
      for (int i = first; i < end; i++) {
        prefetch(i);
        const Doubles low = load<Doubles>(at(i, 0)), high = load<Doubles>(at(i, kLanes / 2));
        to[i] = Value{shuffle<Deinterleaved<0>>(low, high), shuffle<Deinterleaved<1>>(low, high)};
      }
    } else {
      for (int i = first; i < end; i++) {
        to[i] = Value{};
        for (int line = 0; line < count; line++) {
          to[i].real[line] = at(i, line)[0];
          to[i].imaginary[line] = at(i, line)[1];
        }
      }
    }
  }

  template <class From>
  WL_INLINE void write(int first, int end, From from) const {
    if (count == kLanes && step == 1 && end - first == kRun) {
      for (int i = first; i < end; i += kSide) {
        Doubles square[kLanes];
        fft::unroll<kSide>([&](int j) WL_LAMBDA {
          const Value value = from(i + j);
          square[2 * j] = value.real;
          square[2 * j + 1] = value.imaginary;
        });
        transpose(square);
        fft::unroll<kLanes>([&](int line) WL_LAMBDA { store(at(i, line), square[line]); });
      }
    } else if (count == kLanes && line_step == 1) {
      for (int i = first; i < end; i++) {
        prefetch(i);
        const Value value = from(i);
        store(at(i, 0), shuffle<Zipped<0>>(value.real, value.imaginary));
        store(at(i, kLanes / 2), shuffle<Zipped<1>>(value.real, value.imaginary));
      }
    } else {
      for (int i = first; i < end; i++) {
        const Value value = from(i);
        for (int line = 0; line < count; line++) {
          at(i, line)[0] = value.real[line];
          at(i, line)[1] = value.imaginary[line];
        }
      }
    }
  }
};

}  // namespace wl::batch

// Transforms `lines` lines in place. `roots` holds e^(-j 2 pi i / size), and `work`, which is aligned,
// (kGroups + 1) * size vectors of complex values.
WL_KERNEL void wl_batch_fft(int size, const double* roots, double* work, double* values, int lines, int step,
                            int line_step, bool inverse, double gain) {
  using namespace wl::batch;
  using wl::minimum;
  const int lines_at_once = kLanes * (line_step == 1 ? kGroups : 1);
  for (int first = 0; first < lines; first += lines_at_once) {
    const int groups = (minimum(lines_at_once, lines - first) + kLanes - 1) / kLanes;
    const auto for_each_run_of_group = [&](auto body) WL_LAMBDA {
      for (int i = 0; i < size; i += Lines::kRun) {
        for (int group = 0, line = first; group < groups; group++, line += kLanes) {
          const Lines part = {values + 2 * (int64_t)line * line_step, minimum(kLanes, lines - line), step,
                              line_step};
          body(part, group, i, minimum(i + Lines::kRun, size));
        }
      }
    };
    Value *spare = (Value*)work, *arrays[kGroups];
    for (int group = 0; group < groups; group++) arrays[group] = spare + (group + 1) * size;
    for_each_run_of_group([&](Lines part, int group, int i, int end)
                              WL_LAMBDA { part.read(i, end, arrays[group]); });
    for (int group = 0; group < groups; group++) {
      if (transform(size, roots, arrays[group], spare) == spare) std::swap(arrays[group], spare);
    }
    for_each_run_of_group([&](Lines part, int group, int start, int end) WL_LAMBDA {
      part.write(start, end, [&](int i) WL_LAMBDA {
        // The inverse transform is the forward one read backwards.
        const Value value = arrays[group][inverse && i > 0 ? size - i : i];
        return Value{gain * value.real, gain * value.imaginary};
      });
    });
  }
}
