// The finite Gabor transform, in float64. The wrappers and twins are in src/transforms/gabor/kernels.ts.
#include "complex.h"
#include "doubles.h"

using namespace wl;

// total += a * b, with the imaginary part of b times `sign`. Starts and `count` are in complex values.
WL_KERNEL void wl_add_double_products(const double* a, int a_start, const double* b, int b_start, double sign,
                                      double* total, int total_start, int count) {
  a += 2 * a_start, b += 2 * b_start, total += 2 * total_start;
  Doubles signs;
  for (int lane = 0; lane < kDoubleLanes; lane++) signs[lane] = lane % 2 ? sign : -sign;
  for_each_run<kDoubleLanes>(2 * count, [&](int i, int n) WL_LAMBDA {
    const Doubles x = load<Doubles>(a + i, n), y = load<Doubles>(b + i, n);
    const Doubles product =
        x * shuffle<Doubled<0>>(y, y) + shuffle<Exchanged<1>>(x, x) * shuffle<Doubled<1>>(y, y) * signs;
    store(total + i, load<Doubles>(total + i, n) + product, n);
  });
}
