// Layered min-sum decoding. The twin, in src/coding/kernels/ldpc-sweeps.ts, states the algorithm plainly.
#include "ldpc.h"

using namespace wl;

namespace {

constexpr int kChannelLimit = 27;
constexpr int kMagnitudeCeiling = 37;
constexpr int kCorrectionReach = 13;

constexpr int kMaxRowEdges = 19;
constexpr int kMaxEdges = 274;
constexpr int kMaxVectors = kMaxLiftingSize / kVectorBytes;

// A column of Z beliefs, followed by a copy of its start so that a tile can run over the end.
struct alignas(64) Ring {
  int8_t bytes[kMaxLiftingSize + kTileVectors * kVectorBytes];

  WL_INLINE void close(int z) {
    for (int v = 0; v < kTileVectors && v * kVectorBytes < z; v++) {
      store(bytes + z + v * kVectorBytes, load<Int8s>(bytes + v * kVectorBytes));
    }
  }
};

// A ring seen from a given element on.
class RingReader {
 public:
  RingReader() = default;
  WL_INLINE RingReader(const Ring& ring, int first, int z) : first_(ring.bytes + first), wrap_(z - first) {}

  WL_INLINE const int8_t* tile(int64_t start, int64_t z) const {
    return first_ + (start < wrap_ ? start : start - z);
  }

 private:
  const int8_t* first_;
  int64_t wrap_;
};

struct Workspace {
  // A row writes its columns back in its own order, so that its stores are aligned and never wrap.
  // Element i of a ring is then bit (i + rotation) mod Z of the column.
  Ring beliefs[kMaxCoreColumns];
  int32_t rotations[kMaxCoreColumns];
  // Row by row, tile by tile, edge by edge: the order of use.
  alignas(64) int8_t messages[kMaxEdges * kMaxLiftingSize];
};
static_assert(sizeof(Workspace) <= 120 * 1024, "WORKSPACE_BYTES is too small");

WL_INLINE Int8s load_limited(const int8_t* llrs) { return clamp_magnitude(load<Int8s>(llrs), kChannelLimit); }

#if defined(WL_X86) && defined(__AVX2__)
// A byte shuffle looks the correction up. It gives zero from 128 on, where the bias puts distances from 16.
constexpr uint8_t kDistanceBias = 128 - 16;
static_assert(kCorrectionReach <= 16 && kDistanceBias + 2 * kMagnitudeCeiling < 256);

WL_INLINE Uint8s correction(Uint8s biased_distance) {
  const Uint8s table = by_lane([](int lane) { return maximum(kCorrectionReach - lane % 16, 0) >> 2; });
  return (Uint8s)WL_X86(shuffle_epi8)((WL_X86_VECTOR)table, (WL_X86_VECTOR)biased_distance);
}
#else
constexpr uint8_t kDistanceBias = 0;

WL_INLINE Uint8s correction(Uint8s distance) {
  return subtract_to_zero(splat_unsigned(kCorrectionReach), distance) >> 2;
}
#endif

WL_INLINE Uint8s box_plus(Uint8s smaller, Uint8s larger) {
  const Uint8s biased = larger + kDistanceBias;
  return subtract_to_zero(smaller + correction(biased + smaller), correction(biased - smaller));
}

// What a vector of checks tells its bits, short of each bit's own sign.
struct Replies {
  Uint8s weakest;
  Int8s to_weakest, to_others;
};

class CheckInputs {
 public:
  // In place of the first `add`: with nothing to compare it to, a channel value is the weakest.
  WL_INLINE void begin_with_channel(Int8s llr) {
    static_assert(kChannelLimit <= kMagnitudeCeiling);
    signs_ = llr;
    first_ = minimum(magnitude(llr), splat_unsigned(kChannelLimit));
  }

  WL_INLINE void add(Int8s input) {
    const Uint8s size = magnitude(input);
    signs_ ^= input;
    third_ = minimum(third_, maximum(second_, size));
    second_ = minimum(second_, maximum(first_, size));
    first_ = minimum(first_, size);
  }

  WL_INLINE Replies replies() const {
    const Uint8s rest = box_plus(second_, third_);
    const Uint8s all = box_plus(minimum(first_, rest), maximum(first_, rest));
    return {first_, flip_sign((Int8s)rest, signs_), flip_sign((Int8s)all, signs_)};
  }

 private:
  Uint8s first_ = splat_unsigned(kMagnitudeCeiling), second_ = first_, third_ = first_;
  Int8s signs_{};
};

class Decoder {
 public:
  Decoder(const uint16_t* row_starts, const Edge* edges, int z, int core_columns, const int8_t* llrs,
          Workspace& workspace)
      : row_starts_(row_starts),
        edges_(edges),
        z_(z),
        core_columns_(core_columns),
        llrs_(llrs),
        workspace_(workspace) {}

  void load_channel() {
    const int z = z_;
    for (int column = 0; column < core_columns_; column++) {
      Ring& ring = workspace_.beliefs[column];
      const int8_t* const llrs = llrs_ + column * z;
      for (int i = 0; i < z; i += kVectorBytes) store(ring.bytes + i, load_limited(llrs + i));
      ring.close(z);
      workspace_.rotations[column] = 0;
    }
  }

  template <bool FirstIteration>
  void update_rows(int first_row, int end_row) {
    for (int row = first_row; row < end_row; row++) update_row<FirstIteration>(row);
  }

  bool core_checks_hold() const {
    for (int row = 0; row < kCoreRows; row++) {
      RingReader readers[kMaxRowEdges];
      const int count = open_row(row, readers);
      bool failed = false;
      for_each_tile(z_, [&](int start, auto vectors) WL_LAMBDA {
        if (failed) return;
        Int8s signs[kTileVectors] = {};
        for (int e = 0; e < count; e++) {
          const int8_t* const beliefs = readers[e].tile(start, z_);
          for (int v = 0; v < vectors; v++) signs[v] ^= load<Int8s>(beliefs + v * kVectorBytes);
        }
        for (int v = 0; v < vectors; v++) failed |= any_negative(signs[v], z_ - start - v * kVectorBytes);
      });
      if (failed) return false;
    }
    return true;
  }

  // The excess of a column's last vector is overwritten by the next column, or lands in the buffer's slack.
  void store_message_beliefs(int8_t* beliefs) const {
    const int z = z_;
    for (int column = 0; column < core_columns_ - kCoreRows; column++) {
      const RingReader from = reader({(uint16_t)column, 0});
      for_each_tile(z, [&](int start, auto vectors) WL_LAMBDA {
        copy_vectors(from.tile(start, z), beliefs + column * z + start, vectors);
      });
    }
  }

 private:
  WL_INLINE RingReader reader(Edge edge) const {
    const int first = edge.shift - workspace_.rotations[edge.column];
    return {workspace_.beliefs[edge.column], first < 0 ? first + z_ : first, z_};
  }

  WL_INLINE int open_row(int row, RingReader* readers) const {
    const int count = row_starts_[row + 1] - row_starts_[row];
    for (int e = 0; e < count; e++) readers[e] = reader(edges_[row_starts_[row] + e]);
    return count;
  }

  template <bool FirstIteration>
  WL_INLINE void update_row(int row) {
    const int z = z_;
    const int padded_z = (z + kVectorBytes - 1) / kVectorBytes * kVectorBytes;
    const Edge* edges = edges_ + row_starts_[row];
    int8_t* const messages = workspace_.messages + row_starts_[row] * padded_z;
    RingReader readers[kMaxRowEdges];
    const int count = open_row(row, readers);

    // Each old message makes way for the input to its check.
    Replies replies[kMaxVectors];
    int8_t* slot = messages;
    for_each_tile(z, [&](int start, auto vectors) WL_LAMBDA {
      CheckInputs inputs[kTileVectors];
      if (row >= kCoreRows) {
        const int8_t* const own_parity = llrs_ + (core_columns_ + row - kCoreRows) * z + start;
        for (int v = 0; v < vectors; v++)
          inputs[v].begin_with_channel(load<Int8s>(own_parity + v * kVectorBytes));
      }
      for (int e = 0; e < count; e++) {
        const int8_t* const beliefs = readers[e].tile(start, z);
        for (int v = 0; v < vectors; v++, slot += kVectorBytes) {
          const Int8s belief = load<Int8s>(beliefs + v * kVectorBytes);
          const Int8s input = FirstIteration ? belief : subtract_saturating(belief, load<Int8s>(slot));
          store(slot, input);
          inputs[v].add(input);
        }
      }
      for (int v = 0; v < vectors; v++) replies[start / kVectorBytes + v] = inputs[v].replies();
    });

    Workspace& workspace = workspace_;
    slot = messages;
    for_each_tile(z, [&](int start, auto vectors) WL_LAMBDA {
      Replies tile[kTileVectors];
      for (int v = 0; v < vectors; v++) tile[v] = replies[start / kVectorBytes + v];
      for (int e = 0; e < count; e++) {
        int8_t* const beliefs = workspace.beliefs[edges[e].column].bytes + start;
        for (int v = 0; v < vectors; v++, slot += kVectorBytes) {
          const Int8s input = load<Int8s>(slot);
          const Int8s message =
              flip_sign(magnitude(input) == tile[v].weakest ? tile[v].to_weakest : tile[v].to_others, input);
          store(slot, message);
          store(beliefs + v * kVectorBytes, add_saturating(input, message));
        }
      }
    });
    for (int e = 0; e < count; e++) {
      const Edge edge = edges[e];
      workspace.beliefs[edge.column].close(z);
      workspace.rotations[edge.column] = edge.shift;
    }
  }

  const uint16_t* const row_starts_;
  const Edge* const edges_;
  const int z_, core_columns_;
  const int8_t* const llrs_;
  Workspace& workspace_;
};

}  // namespace

WL_KERNEL int wl_ldpc_sweeps(const uint16_t* row_starts, const Edge* edges, int z, int core_columns, int rows,
                             const int8_t* llrs, int sweep, int end_sweep, bool stop_early,
                             Workspace* workspace, int8_t* beliefs) {
  Decoder decoder(row_starts, edges, z, core_columns, llrs, *workspace);
  if (sweep == 0) decoder.load_channel();
  while (sweep < end_sweep) {
    const int first_row = sweep % 2 ? kCoreRows : 0;
    const int end_row = sweep % 2 ? rows : kCoreRows;
    if (sweep++ < 2) {
      decoder.update_rows<true>(first_row, end_row);
    } else {
      decoder.update_rows<false>(first_row, end_row);
    }
    if (stop_early && decoder.core_checks_hold()) break;
  }
  decoder.store_message_beliefs(beliefs);
  return sweep;
}
