// The twin is in src/waveforms/nbiot/lut/kernels.ts.
#include "simd.h"

namespace wl::lut_steps {

constexpr int kMaxGroups = 12;

struct Sizes {
  int32_t groups, group_bits, points, entries, tail_samples, plans;
};

struct Plan {
  int32_t start, entry_samples, reference_start, turns, lead, guard, transition_start, transition_samples;
};

struct State {
  int32_t plan, tail, count, is_data, terms[kMaxGroups], addresses[kMaxGroups];
};

WL_INLINE int32_t term_of(uint32_t sample, int32_t turns) { return sample << 2 | (turns & 3); }

struct Writer {
  int32_t* next;

  WL_INLINE void begin(int samples, int count) { *next++ = samples, *next++ = count; }

  // Adds terms to the step, and moves them on. Compilers would vectorise the loop, which is too short for it.
  WL_INLINE void add(int32_t* terms, int count, int samples) {
    for (int i = 0; i < count; i++) {
      *(volatile int32_t*)next++ = terms[i];
      terms[i] += term_of(samples, 0);
    }
  }

  WL_INLINE void play(int samples, int32_t* terms, int count) {
    if (samples <= 0) return;
    begin(samples, count);
    add(terms, count, samples);
  }

  WL_INLINE void rest(int samples, State& state) {
    const int tail = minimum(samples, state.tail);
    play(tail, state.terms, state.count);
    play(samples - tail, nullptr, 0);
    state.tail -= tail;
  }
};

// The bits of one symbol, of which there are at most 24, with the first on top.
WL_INLINE uint32_t packed(const uint8_t* bits, int count) {
  uint32_t value = 0;
  for (; count >= 8; count -= 8, bits += 8) {
    value = value << 8 | (load<uint64_t>(bits) & 0x0101010101010101) * 0x8040201008040201 >> 56;
  }
  while (count-- > 0) value = value << 1 | (*bits++ & 1);
  return value;
}

}  // namespace wl::lut_steps

WL_KERNEL int wl_lut_steps(const int32_t* size_words, const int32_t* plans, const int32_t* address_book,
                           int32_t* state_words, const uint8_t* bits, int bit_count, const int8_t* pilots,
                           int symbols, int rest, int32_t* steps) {
  using namespace wl;
  using namespace wl::lut_steps;
  const Sizes sizes = load<Sizes>(size_words);
  State state = load<State>(state_words);
  Writer writer{steps};
  for (int symbol = 0; symbol < symbols; symbol++) {
    const Plan plan = load<Plan>(plans + sizeof(Plan) / sizeof(int32_t) * state.plan);
    if (++state.plan == sizes.plans) state.plan = 0;
    writer.rest(plan.lead, state);
    const int pilot = pilots[symbol], overlap = state.tail, count = pilot ? 1 : sizes.groups;
    const bool is_stored = !pilot && state.is_data && overlap > 0 && overlap == plan.transition_samples;
    int32_t later[kMaxGroups], transitions[kMaxGroups];
    if (pilot) {
      later[0] = term_of(plan.reference_start + (__builtin_abs(pilot) - 1) * plan.entry_samples,
                         plan.turns + (pilot < 0 ? 2 : 0));
    } else {
      const int symbol_bits = sizes.groups * sizes.group_bits;
      if ((bit_count -= symbol_bits) < 0) return -1;
      uint32_t patterns = packed(bits, symbol_bits);
      bits += symbol_bits;
      for (int group = count - 1; group >= 0; group--, patterns >>= sizes.group_bits) {
        const int32_t found = address_book[patterns & ((1 << sizes.group_bits) - 1)], address = found >> 2;
        const int32_t first = plan.start + (group * sizes.entries + address) * plan.entry_samples;
        later[group] = term_of(first + (is_stored ? overlap : 0), plan.turns + found);
        if (is_stored) {
          const int32_t pair = (group * sizes.entries + state.addresses[group]) * sizes.entries + address;
          const int32_t step = ((later[group] - state.terms[group]) & 3) * sizes.points >> 2;
          const int32_t entry = pair * sizes.points + step;
          transitions[group] = term_of(plan.transition_start + entry * overlap, state.terms[group]);
        }
        state.addresses[group] = address;
      }
    }
    if (is_stored) {
      writer.play(overlap, transitions, count);
    } else if (overlap > 0) {
      writer.begin(overlap, state.count + count);
      writer.add(state.terms, state.count, overlap);
      writer.add(later, count, overlap);
    }
    const int centre = plan.entry_samples - sizes.tail_samples - overlap;
    writer.begin(centre, count);
    for (int i = 0; i < count; i++) {
      *(volatile int32_t*)writer.next++ = later[i];
      state.terms[i] = later[i] + term_of(centre, 0);
    }
    state.tail = sizes.tail_samples, state.count = count, state.is_data = !pilot;
    writer.rest(plan.guard, state);
  }
  writer.rest(rest, state);
  store(state_words, state);
  return writer.next - steps;
}
