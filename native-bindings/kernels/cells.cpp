// The powers of time-frequency cells. The wrappers and twins are in src/dsp/kernels/cells.ts.
#include "complex.h"

using namespace wl;

namespace {

constexpr int kGroupCells = 16;

struct GroupPowers {
  Floats totals, peaks;
};

// Each of `Count` groups from `first` on gets an equal share of the lanes. Those past `last` repeat it.
template <int Count>
WL_INLINE GroupPowers tally(const float* values, int first, int last) {
  if constexpr (Count == 1) {
    GroupPowers group = {};
    for (int cell = 0; cell < kGroupCells; cell += kFloatLanes) {
      const Floats powers = power(load_complex(values, minimum(first, last) * kGroupCells + cell));
      group = cell == 0 ? GroupPowers{powers, powers}
                        : GroupPowers{group.totals + powers, maximum(group.peaks, powers)};
    }
    return group;
  } else {
    const GroupPowers a = tally<Count / 2>(values, first, last);
    const GroupPowers b = tally<Count / 2>(values, first + Count / 2, last);
    return {
        shuffle<Deinterleaved<0>>(a.totals, b.totals) + shuffle<Deinterleaved<1>>(a.totals, b.totals),
        maximum(shuffle<Deinterleaved<0>>(a.peaks, b.peaks), shuffle<Deinterleaved<1>>(a.peaks, b.peaks))};
  }
}

// output[i] is the extreme of input[i] to input[i + width - 1].
template <class Extreme>
WL_INLINE void slide_extreme(const float* input, int width, float* output, int count, Extreme extreme) {
  for_each_run(count, [&](int i, int n) WL_LAMBDA {
    Floats value = load<Floats>(input + i, n);
    for (int k = 1; k < width; k++) value = extreme(value, load<Floats>(input + i + k, n));
    store(output + i, value, n);
  });
}

}  // namespace

WL_KERNEL void wl_tally_columns(const float* values, int rows, int columns, float* totals, float* peaks) {
  for (int row = 0; row < rows; row++, values += 2 * columns) {
    for_each_run(columns, [&](int i, int n) WL_LAMBDA {
      const Floats powers = power(load_complex(values, i, n));
      store(totals + i, load<Floats>(totals + i, n) + powers, n);
      store(peaks + i, maximum(load<Floats>(peaks + i, n), powers), n);
    });
  }
}

WL_KERNEL void wl_tally_groups(const float* values, int start, int groups, float* means, float* peaks,
                               int first_group) {
  for (int group = 0; group < groups; group += kFloatLanes) {
    const GroupPowers powers = tally<kFloatLanes>(values + 2 * (int64_t)start, group, groups - 1);
    const int count = minimum(kFloatLanes, groups - group);
    store(means + first_group + group, powers.totals / kGroupCells, count);
    store(peaks + first_group + group, powers.peaks, count);
  }
}

WL_KERNEL void wl_open_levels(const float* levels, int narrow, int wide, float* work, float* floors,
                              int count) {
  slide_extreme(levels, narrow, work, count + wide - 1, minimum<Floats>);
  slide_extreme(work, wide, floors, count, maximum<Floats>);
}
