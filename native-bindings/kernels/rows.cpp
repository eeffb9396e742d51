// Transforms of many short rows at once. The wrappers are in src/dsp/fft/row-fft.ts and
// src/transforms/channelizer/channel-buffer.ts.
#include "fft.h"

using namespace wl;

namespace {

// Transposes a square of floats. `flip` exchanges the even and odd rows that are read.
WL_INLINE void transpose_square(const float* from, int from_stride, int flip, float* to, int to_stride) {
  Floats square[kFloatLanes];
  fft::unroll<kFloatLanes>([&](int row)
                               WL_LAMBDA { square[row] = load<Floats>(from + (row ^ flip) * from_stride); });
  fft::transpose(square);
  fft::unroll<kFloatLanes>([&](int row) WL_LAMBDA { store(to + row * to_stride, square[row]); });
}

// Transposes a square of interleaved complex values, by trading ever larger blocks across its diagonal.
template <int Distance = 1>
WL_INLINE void transpose_pairs(Floats (&rows)[kFloatLanes / 2]) {
  if constexpr (2 * Distance < kFloatLanes) {
    fft::unroll<kFloatLanes / 4>([&](int pair) WL_LAMBDA {
      const int row = pair / Distance * 2 * Distance + pair % Distance;
      const Floats a = rows[row], b = rows[row + Distance];
      rows[row] = shuffle<fft::TradedBlocks<2 * Distance, 0>>(a, b);
      rows[row + Distance] = shuffle<fft::TradedBlocks<2 * Distance, 1>>(a, b);
    });
    transpose_pairs<2 * Distance>(rows);
  }
}

// Rows that are summed side by side, to share the loads of the matrix.
constexpr int kMatrixRows = 8;

}  // namespace

WL_KERNEL void wl_prepare_row_fft(int size, float* twiddles) { wl_prepare_fft(size * kFloatLanes, twiddles); }

// Each lane takes one row, so the transform itself needs no shuffles. `work` holds two groups of rows.
WL_KERNEL void wl_row_fft(int size, int inverse, const float* twiddles, float* work, const float* input,
                          float* output, int rows) {
  const int floats = 2 * size;
  float* columns = work + floats * kFloatLanes;
  for (int row = 0; row < rows; row += kFloatLanes) {
    for (int i = 0; i < floats; i += kFloatLanes) {
      transpose_square(input + row * floats + i, floats, 0, columns + i * kFloatLanes, kFloatLanes);
    }
    // Exchanging the parts before and after a forward transform makes it an inverse one.
    const float *real = columns + inverse * kFloatLanes, *imaginary = columns + (1 - inverse) * kFloatLanes;
    fft::transform_lanes(size * kFloatLanes, twiddles, work, [&](int n) WL_LAMBDA {
      return Complexes{load<Floats>(real + 2 * n), load<Floats>(imaginary + 2 * n)};
    });
    for (int i = 0; i < floats; i += kFloatLanes) {
      transpose_square(work + i * kFloatLanes, kFloatLanes, inverse, output + row * floats + i, floats);
    }
  }
}

// Multiplies rows of `floats` values by a real matrix. Its rows, like theirs, are `stride` floats apart.
WL_KERNEL void wl_row_matrix(int floats, int stride, const float* matrix, const float* input, float* output,
                             int rows) {
  for (; rows > 0; rows -= kMatrixRows, input += kMatrixRows * stride, output += kMatrixRows * stride) {
    for (int column = 0; column < floats; column += kFloatLanes) {
      Floats sums[kMatrixRows] = {};
      for (int i = 0; i < floats; i++) {
        const Floats entries = load<Floats>(matrix + i * stride + column);
        fft::unroll<kMatrixRows>([&](int row) WL_LAMBDA { sums[row] += entries * input[row * stride + i]; });
      }
      fft::unroll<kMatrixRows>([&](int row) WL_LAMBDA { store(output + row * stride + column, sums[row]); });
    }
  }
}

WL_KERNEL void wl_transpose(const float* from, int from_stride, int rows, int columns, float* to,
                            int to_stride) {
  constexpr int kSide = kFloatLanes / 2;
  for_each_run<kSide>(columns, [&](int column, int width) WL_LAMBDA {
    for_each_run<kSide>(rows, [&](int row, int height) WL_LAMBDA {
      Floats square[kSide] = {};
      fft::unroll<kSide>([&](int i) WL_LAMBDA {
        if (i < height)
          square[i] = load<Floats>(from + 2 * ((int64_t)(row + i) * from_stride + column), 2 * width);
      });
      transpose_pairs(square);
      fft::unroll<kSide>([&](int i) WL_LAMBDA {
        if (i < width) store(to + 2 * ((int64_t)(column + i) * to_stride + row), square[i], 2 * height);
      });
    });
  });
}
