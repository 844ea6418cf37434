// The stencil on a few vectors. Highway includes this file once per instruction set.
#if defined(WICKER_BLOCK_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef WICKER_BLOCK_INL
#undef WICKER_BLOCK_INL
#else
#define WICKER_BLOCK_INL
#endif

#include <array>
#include <cmath>

#include "multigrid/kernels/plane-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace wicker::multigrid::HWY_NAMESPACE {

/// Everything that is fixed along half a line.
struct HalfLine {
  const OuterRow* row;
  const double* table;    ///< Of the first vector at hand.
  std::ptrdiff_t before;  ///< From a point to its lower neighbour along the line; the upper one follows that.
};

/// Vectors of points that follow each other in memory, as the stencil sees them: kRun from each of kHalves
/// half lines.
template <int kReach, int kHalves, int kRun>
struct Block {
  static constexpr int size = kHalves * kRun;
  static constexpr LineTable entries{kReach};

  const Plane& plane;
  std::array<HalfLine, kHalves> halves;
  std::ptrdiff_t at;  ///< In the grid.
  std::array<Vec, size> value{};
  std::array<Vec, size> residual{};

  [[nodiscard]] HWY_INLINE const OuterRow& row(int v) const { return *halves[v / kRun].row; }
  [[nodiscard]] HWY_INLINE Vec band(int offset, int v) const {
    return load(halves[v / kRun].table + entries.band(offset, v % kRun * lanes));
  }
  [[nodiscard]] HWY_INLINE Vec pivot(int v) const {
    return load(halves[v / kRun].table + entries.pivot(v % kRun * lanes)) +
           (splat(plane.pivot) + splat(row(v).pivot));
  }
  [[nodiscard]] HWY_INLINE Vec importance(int v) const {
    return load(halves[v / kRun].table + entries.importance(v % kRun * lanes)) *
           (splat(plane.importance) * splat(row(v).importance));
  }
  /// Whether the table has the reciprocals of the pivots.
  [[nodiscard]] HWY_INLINE bool is_tabulated() const {
    bool all = true;
    for (const HalfLine& half : halves)
      all = all && std::abs(half.row->pivot - plane.tabulated) < plane.margin;
    return all;
  }
  [[nodiscard]] HWY_INLINE Vec reciprocal(int v) const {
    return load(halves[v / kRun].table + entries.reciprocal(v % kRun * lanes));
  }
};

/// The tables and the grid functions, held in locals so that stores cannot alias them.
struct Operands {
  Sources sources;
  const double* rhs;
  const double* table;
  const OuterRow* rows;
  const Neighbour* neighbours;
  bool one_row;  ///< Axis 1 has no neighbours.
  std::ptrdiff_t half;
  std::ptrdiff_t end_of_repeats;
  std::array<const double*, 2> upcoming;
  std::ptrdiff_t ahead;  ///< How far ahead a block fetches; 0 if it does not.
};

/// The levels of the cache, as __builtin_prefetch numbers them.
enum class Cache { first = 3, second = 2 };

/// It must be inlined early: GCC drops a call to a function that only prefetches.
template <std::ptrdiff_t kDoubles, Cache kCache>
HWY_INLINE void fetch(const double* values) {
  constexpr std::ptrdiff_t cache_line = 8;
  constexpr int locality = static_cast<int>(kCache);
  for (std::ptrdiff_t i = 0; i < kDoubles; i += cache_line) __builtin_prefetch(values + i, 0, locality);
}

/// From a point to the one that is some 128 points of its colour later: along a long half line, and otherwise
/// an even number of lines on.
HWY_INLINE std::ptrdiff_t distance_ahead(std::ptrdiff_t half) {
  constexpr std::ptrdiff_t points = 128;
  return half >= points ? points : (points + 2 * half - 1) / (2 * half) * 4 * half;
}

/// Asks for data at the pace of the work, so that memory and arithmetic overlap: the upcoming fields from
/// `upcoming` on, and what the block at `soon` will read.
template <std::ptrdiff_t kDoubles, int kPace>
HWY_INLINE void fetch_for_block(const Operands& in, const Plane& plane, std::ptrdiff_t upcoming,
                                std::ptrdiff_t soon) {
  for (const double* values : in.upcoming) {
    if (values != nullptr) fetch<kPace * kDoubles, Cache::second>(values + upcoming);
  }
  fetch<kDoubles, Cache::first>(in.rhs + soon);
  fetch<kDoubles, Cache::first>(in.sources[0] + soon);
  for (int n = plane.nearby; n < plane.count; ++n)
    fetch<kDoubles, Cache::first>(plane.terms[n].values + soon);
}

/// Applies the stencil to a few vectors at once, so that the loops over neighbours cost little per point.
template <int kReach, int kHalves, int kRun, class Visit>
HWY_INLINE void visit_block(const Operands& in, Block<kReach, kHalves, kRun> block, Visit& visit) {
  const double* same = in.sources[0] + block.at;
  const double* other = in.sources[1] + block.at;
  const auto subtract = [&](const double* values, double weight, int first, int last) HWY_ATTR {
    for (int v = first; v < last; ++v)
      block.residual[v] = hn::NegMulAdd(splat(weight), load(values + v * lanes), block.residual[v]);
  };
  for (int v = 0; v < block.size; ++v) block.residual[v] = load(in.rhs + block.at + v * lanes);
  // Two terms a turn; the last of an odd number is followed by one of weight 0.
  for (const Plane::Term *term = block.plane.terms.data(), *end = term + block.plane.count; term < end;
       term += 2) {
    subtract(term[0].values + block.at, term[0].weight, 0, block.size);
    subtract(term[1].values + block.at, term[1].weight, 0, block.size);
  }
  if (!in.one_row) {
#pragma GCC unroll 2
    for (int first = 0; first < block.size; first += kRun) {
      const OuterRow& row = block.row(first);
      for (int n = 0; n < 2 * kReach; ++n)
        subtract((n < 2 ? other : same) + row.near[n].offset, row.near[n].weight, first, first + kRun);
      for (int n = row.first; HWY_UNLIKELY(n < row.last); ++n) {
        const Neighbour& far = in.neighbours[n];
        subtract((far.other_colour != 0 ? other : same) + far.offset, far.weight, first, first + kRun);
      }
    }
  }
  for (int v = 0; v < block.size; ++v) {
    const double* own = same + v * lanes;
    const double* lower = other + block.halves[v / kRun].before + v * lanes;
    block.value[v] = load(own);
    Vec sum =
        (block.band(0, v) + (splat(block.plane.diagonal) + splat(block.row(v).diagonal))) * block.value[v];
    if constexpr (kReach == 2)
      sum = hn::MulAdd(block.band(-2, v), load(own - 1), hn::MulAdd(block.band(2, v), load(own + 1), sum));
    sum = hn::MulAdd(block.band(-1, v), load(lower), hn::MulAdd(block.band(1, v), load(lower + 1), sum));
    block.residual[v] = block.residual[v] - sum;
  }
  visit(block);
}

}  // namespace wicker::multigrid::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
