// GFDM blocks of K subcarriers by M subsymbols. The wrappers and twins are in src/waveforms/gfdm.
//
// Symbols and samples have k fastest, and bins have m fastest. So a transform along m has neighbouring k in
// its lanes, a transform along k has neighbouring m, and one transposition lies between the two.
#include <initializer_list>

#include "lane-dft.h"

using namespace wl;

namespace {

// A filter along k, with taps of its own for each m.
struct GfdmFilter {
  int taps;
  const int32_t* shifts;
  // One row of M for each shift.
  const float* rows;
};

// The first arguments of every kernel, as src/waveforms/gfdm/kernels.ts packs them.
class GfdmBlock {
 public:
  const int K, M, active, first_subsymbol, used_subsymbols, first_row, rows, prefix, ramp;
  const int32_t* const subcarriers;
  // A tile is K vectors, whose lanes are neighbouring m. `tiles` has as many as it takes to hold all m.
  Complexes *const column, *const spare, *const tile, *const tiles;
  const fft::LaneDft along_k, along_m;

  GfdmBlock(const int32_t* shape, const int32_t* plan_k, const int32_t* plan_m, const float* roots,
            float* work)
      : K(plan_k[0]),
        M(plan_m[0]),
        active(shape[0]),
        first_subsymbol(shape[1]),
        used_subsymbols(shape[2]),
        first_row(shape[3]),
        rows(shape[4]),
        prefix(shape[5]),
        ramp(shape[6]),
        subcarriers(shape + 7),
        column((Complexes*)work),
        spare(column + M + kFloatLanes),
        tile(spare + maximum(K, M)),
        tiles(tile + K),
        along_k(plan_k, roots, spare),
        along_m(plan_m, roots + 2 * K, spare) {}

  WL_INLINE Complexes* tile_of(int m) const { return tiles + m / kFloatLanes * K; }
  WL_INLINE int wrap(int k) const { return k < 0 ? k + K : k >= K ? k - K : k; }
  WL_INLINE void clear(Complexes* values) const { memset(values, 0, K * sizeof(Complexes)); }

  // Lane i of `column` goes to vector places[i] of every tile, for `count` lanes.
  __attribute__((noinline)) void column_to_tiles(const int32_t* places, int count) const {
    for (int m = 0; m < M; m += kFloatLanes) {
      Complexes* const to = tile_of(m);
      transpose([&](int i) WL_LAMBDA { return column + m + i; },
                [&](int i) WL_LAMBDA { return i < count ? to + places[i] : spare; });
    }
  }

  // The converse, from `count` vectors starting at k. It leaves the column ready for an inverse transform.
  __attribute__((noinline)) void tiles_to_column(int k, int count) const {
    for (int m = 0; m < M; m += kFloatLanes) {
      const Complexes* const from = tile_of(m) + k;
      transpose([&](int i) WL_LAMBDA { return from + minimum(i, count - 1); },
                [&](int i) WL_LAMBDA { return m + i < M ? column + along_m.inverse_place(m + i) : spare; });
    }
  }

  // For i below `count`, output[place(i)] is what the taps make of `tile` at k = row(i).
  template <class Row, class Place>
  WL_INLINE void convolve(const GfdmFilter& filter, int m, int lanes, int count, Row row, Complexes* output,
                          Place place) const {
    for (int tap = 0; tap < filter.taps; tap++) {
      const Complexes weight = load_complex(filter.rows, tap * M + m, lanes);
      const int shift = filter.shifts[tap];
      for (int i = 0; i < count; i++) {
        const Complexes term = weight * tile[wrap(row(i) - shift)];
        output[place(i)] = tap == 0 ? term : fft::add(output[place(i)], term);
      }
    }
  }

 private:
  template <class From, class To>
  static WL_INLINE void transpose(From from, To to) {
    for (const auto part : {&Complexes::real, &Complexes::imaginary}) {
      Floats square[kFloatLanes];
      fft::unroll<kFloatLanes>([&](int i) WL_LAMBDA { square[i] = from(i)->*part; });
      fft::transpose(square);
      fft::unroll<kFloatLanes>([&](int i) WL_LAMBDA { to(i)->*part = square[i]; });
    }
  }
};

// Calls body(start, n) for runs of a vector's lanes, with one copy of the code.
template <class Body>
WL_INLINE void for_each_lane_run(int count, Body body) {
  for (int start = 0; start < count; start += kFloatLanes) body(start, minimum(kFloatLanes, count - start));
}

}  // namespace

// With no taps, `weights` is the characteristic matrix. With taps, it is the inverse DFT's
// twiddles.
WL_KERNEL void wl_modulate_gfdm(const int32_t* shape, const int32_t* plan_k, const int32_t* plan_m,
                                const float* roots, float* work, int taps, const int32_t* shifts,
                                const float* tap_rows, const float* weights, const float* rise, float* tail,
                                const float* symbols, int blocks, float* output) {
  const GfdmBlock b(shape, plan_k, plan_m, roots, work);
  const int K = b.K, M = b.M, size = K * M;
  for (int block = 0; block < blocks; block++, symbols += 2 * b.active * b.used_subsymbols) {
    for (int m = 0; m < M; m += kFloatLanes) b.clear(b.tile_of(m));
    for_each_lane_run(b.active, [&](int first, int lanes) WL_LAMBDA {
      for (int m = 0; m < M; m++) {
        const int row = m - b.first_subsymbol;
        const bool used = row >= 0 && row < b.used_subsymbols;
        b.column[b.along_m.places[m]] =
            used ? load_complex(symbols, row * b.active + first, lanes) : Complexes{};
      }
      b.along_m.run(b.column);
      int32_t places[kFloatLanes];
      for (int i = 0; i < lanes; i++) {
        places[i] = taps == 0 ? b.along_k.inverse_place(b.subcarriers[first + i]) : b.subcarriers[first + i];
      }
      b.column_to_tiles(places, lanes);
    });
    for_each_lane_run(M, [&](int m, int lanes) WL_LAMBDA {
      Complexes* const values = b.tile_of(m);
      if (taps > 0) {
        memcpy(b.tile, values, K * sizeof(Complexes));
        b.convolve(
            {taps, shifts, tap_rows}, m, lanes, K, [](int k) { return k; }, values,
            [&](int k) { return b.along_k.inverse_place(k); });
      }
      b.along_k.run(values);
      for (int k = 0; k < K; k++) values[k] = values[k] * load_complex(weights, k * M + m, lanes);
    });
    float* const body = output + 2 * (b.ramp + b.prefix);
    for_each_run(K, [&](int k, int lanes) WL_LAMBDA {
      b.tiles_to_column(k, lanes);
      b.along_m.run(b.column);
      for (int m = 0; m < M; m++) store_complex(body, m * K + k, b.column[m], lanes);
    });
    memcpy(output, output + 2 * size, 2 * (b.ramp + b.prefix) * sizeof(float));
    for_each_run(2 * b.ramp, [&](int i, int n) WL_LAMBDA {
      const Floats height = load<Floats>(rise + i, n);
      store(output + i, load<Floats>(output + i, n) * height + load<Floats>(tail + i, n), n);
      store(tail + i, load<Floats>(body + i, n) * (1.0f - height), n);
    });
    output = body + 2 * size;
  }
}

// The DFT of each block, as a transform along m, `twiddles` (k fastest) and a transform along k.
WL_KERNEL void wl_analyse_gfdm(const int32_t* shape, const int32_t* plan_k, const int32_t* plan_m,
                               const float* roots, float* work, const float* twiddles, const float* weights,
                               const float* samples, int blocks, float* bins) {
  const GfdmBlock b(shape, plan_k, plan_m, roots, work);
  const int K = b.K, M = b.M;
  for (int block = 0; block < blocks; block++, bins += 2 * b.rows * M) {
    if (block > 0) samples += 2 * (K * M + b.prefix + b.ramp);
    for_each_run(K, [&](int k, int lanes) WL_LAMBDA {
      for (int m = 0; m < M; m++) b.column[b.along_m.places[m]] = load_complex(samples, m * K + k, lanes);
      b.along_m.run(b.column);
      for (int m = 1; m < M; m++) b.column[m] = b.column[m] * load_complex(twiddles, m * K + k, lanes);
      b.column_to_tiles(b.along_k.places + k, lanes);
    });
    for_each_lane_run(M, [&](int m, int lanes) WL_LAMBDA {
      Complexes* const values = b.tile_of(m);
      b.along_k.run(values);
      for (int row = 0, at = m; row < b.rows; row++, at += M) {
        store_complex(bins, at, values[b.wrap(b.first_row + row)] * load_complex(weights, at, lanes), lanes);
      }
    });
  }
}

// Weighs the bins, filters them along k, transforms them back along m, and scales each subcarrier.
// With no taps, `filter_rows` is the filter's response at every k, applied between two transforms.
WL_KERNEL void wl_demodulate_gfdm(const int32_t* shape, const int32_t* plan_k, const int32_t* plan_m,
                                  const float* roots, float* work, const float* weights, const float* scales,
                                  const int32_t* shifts, const float* filter_rows, int taps,
                                  const float* bins, int blocks, float* symbols) {
  const GfdmBlock b(shape, plan_k, plan_m, roots, work);
  const int K = b.K, M = b.M;
  for (int block = 0; block < blocks; block++) {
    for_each_lane_run(M, [&](int m, int lanes) WL_LAMBDA {
      Complexes* const values = b.tile_of(m);
      Complexes* const weighed = taps > 0 ? b.tile : values;
      b.clear(weighed);
      for (int row = 0, at = m; row < b.rows; row++, at += M) {
        const int k = b.wrap(b.first_row + row);
        weighed[taps > 0 ? k : b.along_k.inverse_place(k)] =
            load_complex(bins, at, lanes) * load_complex(weights, at, lanes);
      }
      if (taps > 0) {
        b.convolve(
            {taps, shifts, filter_rows}, m, lanes, b.active, [&](int i) { return b.subcarriers[i]; }, values,
            [](int i) { return i; });
        return;
      }
      b.along_k.run(values);
      for (int k = 0; k < K; k++) {
        b.tile[b.along_k.places[k]] = values[k] * load_complex(filter_rows, k * M + m, lanes);
      }
      b.along_k.run(b.tile);
      for (int i = 0; i < b.active; i++) values[i] = b.tile[b.subcarriers[i]];
    });
    for_each_run(b.active, [&](int first, int lanes) WL_LAMBDA {
      b.tiles_to_column(first, lanes);
      b.along_m.run(b.column);
      const Floats scale = load<Floats>(scales + first, lanes);
      for (int row = 0; row < b.used_subsymbols; row++) {
        const Complexes value = b.column[b.first_subsymbol + row];
        store_complex(symbols, row * b.active + first, {value.real * scale, value.imaginary * scale}, lanes);
      }
    });
    bins += 2 * b.rows * M;
    symbols += 2 * b.active * b.used_subsymbols;
  }
}

WL_KERNEL void wl_wiener_weights(const float* inverse_gains, const float* snrs, float* weights, float* errors,
                                 int count) {
  for_each_run(count, [&](int i, int n) WL_LAMBDA {
    const Floats error = 1.0f / (1.0f + load<Floats>(snrs + i, n));
    const Complexes inverse = load_complex(inverse_gains, i, n);
    store(errors + i, error, n);
    store_complex(weights, i, {inverse.real * (1.0f - error), inverse.imaginary * (1.0f - error)}, n);
  });
}
