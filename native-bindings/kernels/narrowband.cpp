// The narrowband decomposition. The wrapper is in src/transforms/fast-convolution/decompositions.
//
// Each lane takes one row of the matrix. Neighbouring rows hold neighbouring samples, so nothing is
// transposed.
#include "fft.h"

using namespace wl;

namespace {

// The table of twiddles is cut into strips of this many rows, and each strip is stored column by column.
constexpr int kStripRows = 16;

WL_INLINE const float* strip_of_row(const float* table, int row, int columns) {
  return table + 2 * (row / kStripRows * kStripRows * columns + row % kStripRows);
}

}  // namespace

WL_KERNEL void wl_prepare_narrowband(int columns, float* twiddles) {
  wl_prepare_fft(columns * kFloatLanes, twiddles);
}

// `work` holds a strip.
WL_KERNEL void wl_inverse_narrowband(int rows, int columns, const float* twiddles, float* work,
                                     const float* table, const float* values, float* samples) {
  for (int row = 0; row < rows; row += kFloatLanes) {
    const float* strip = strip_of_row(table, row, columns);
    fft::transform_lanes(columns * kFloatLanes, twiddles, work, [=](int n) WL_LAMBDA {
      const int column = n / kFloatLanes;
      const Complexes value = {splat(values[2 * column]), splat(values[2 * column + 1])};
      return fft::exchange_parts(fft::load_values(strip, column * kStripRows) * value);
    });
    for (int column = 0; column < columns; column++) {
      fft::store_values(samples, column * rows + row, fft::exchange_parts(fft::load_split(work, column)));
    }
  }
}

// `work` holds two strips.
WL_KERNEL void wl_forward_narrowband(int rows, int columns, const float* twiddles, float* work,
                                     const float* table, const float* samples, float* values) {
  float* totals = work + 2 * kStripRows * columns;
  for (int row = 0; row < rows; row += kFloatLanes) {
    const float* strip = strip_of_row(table, row, columns);
    fft::transform_lanes(columns * kFloatLanes, twiddles, work, [=](int n) WL_LAMBDA {
      return fft::load_values(samples, n / kFloatLanes * rows + row);
    });
    for (int column = 0; column < columns; column++) {
      const Complexes term = fft::load_split(work, column) * fft::load_values(strip, column * kStripRows);
      const Complexes total = row == 0 ? Complexes{} : fft::load_split(totals, column);
      fft::store_split(totals, column, {total.real + term.real, total.imaginary + term.imaginary});
    }
  }
  for (int part = 0; part < 2 * columns; part++)
    values[part] = sum(load<Floats>(totals + part * kFloatLanes));
}
