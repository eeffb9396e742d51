// Complex values to and from their coefficients, tile by tile. The twins are in
// src/dsp/kernels/projection.ts.
#include "simd.h"

using namespace wl;

namespace {

struct Tile {
  int32_t first_float, floats, basis_start;
};

WL_INLINE Floats splat_pair(const float* pair) {
  typedef int64_t Pairs __attribute__((vector_size(kVectorBytes)));
  int64_t bits;
  memcpy(&bits, pair, sizeof bits);
  return (Floats)(bits + Pairs{});
}

// Projects a tile on `Terms` rows at a time, whose independent sums hide the latency of each, and then on the
// rest.
template <int Terms = 4>
WL_INLINE void project_tile(const float* rows, int terms, const float* values, int floats,
                            float* coefficients) {
  for (; terms >= Terms; terms -= Terms, rows += Terms * floats, coefficients += 2 * Terms) {
    Floats totals[Terms] = {};
    for_each_run(floats, [&](int i, int n) WL_LAMBDA {
      const Floats value = load<Floats>(values + i, n);
      for (int term = 0; term < Terms; term++)
        totals[term] += load<Floats>(rows + term * floats + i, n) * value;
    });
    for (int term = 0; term < Terms; term++) store(coefficients + 2 * term, fold<2>(totals[term]), 2);
  }
  if constexpr (Terms > 1) project_tile<Terms / 2>(rows, terms, values, floats, coefficients);
}

}  // namespace

WL_KERNEL void wl_project(const Tile* tiles, int tile_count, const float* bases, int terms,
                          const float* values, float* coefficients) {
  for (const Tile* tile = tiles; tile < tiles + tile_count; tile++, coefficients += 2 * terms) {
    project_tile(bases + tile->basis_start, terms, values + tile->first_float, tile->floats, coefficients);
  }
}

WL_KERNEL void wl_combine(const Tile* tiles, int tile_count, const float* bases, int terms, int used_terms,
                          const float* coefficients, float* values) {
  for (const Tile* tile = tiles; tile < tiles + tile_count; tile++, coefficients += 2 * terms) {
    const int floats = tile->floats;
    for_each_run(floats, [&](int i, int n) WL_LAMBDA {
      const float* row = bases + tile->basis_start + i;
      Floats total{};
      for (int term = 0; term < used_terms; term++, row += floats) {
        total += load<Floats>(row, n) * splat_pair(coefficients + 2 * term);
      }
      store(values + tile->first_float + i, total, n);
    });
  }
}

WL_KERNEL void wl_add_tile_energies(const Tile* tiles, int tile_count, const float* values,
                                    double* energies) {
  for (int t = 0; t < tile_count; t++) {
    Floats total{};
    for_each_run(tiles[t].floats, [&](int i, int n) WL_LAMBDA {
      const Floats value = load<Floats>(values + tiles[t].first_float + i, n);
      total += value * value;
    });
    energies[t] += sum(total);
  }
}
