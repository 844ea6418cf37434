// The one loop behind every stencil kernel. Highway includes this file once per instruction set.
#if defined(WICKER_TRAVERSAL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef WICKER_TRAVERSAL_INL
#undef WICKER_TRAVERSAL_INL
#else
#define WICKER_TRAVERSAL_INL
#endif

#include <algorithm>
#include <array>
#include <cmath>

#include "multigrid/kernels/kernels.hpp"
#include "multigrid/kernels/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace wicker::multigrid::HWY_NAMESPACE {

using namespace simd::HWY_NAMESPACE;

/// Calls visit(index, line, end) for the part of each plane that lies in the range: the lines from `line`,
/// which is `index`, to where axis 1 has the index `end`.
template <class Visit>
HWY_INLINE void for_each_plane(const Layout& layout, LineRange lines, Visit visit) {
  MultiIndex index = lines.first == 0 ? MultiIndex{} : layout.line_index(lines.first);
  for (std::ptrdiff_t line = lines.first; line < lines.last; layout.next_line(index)) {
    const int end = static_cast<int>(std::min<std::ptrdiff_t>(layout.sizes[1], index[1] + lines.last - line));
    visit(index, line, end);
    line += end - index[1];
    index[1] = layout.sizes[1] - 1;
  }
}

/// What the axes after the second add to every line of a plane.
struct Plane {
  struct Term {
    const double* values;
    double weight;
  };
  std::array<Term, max_far_neighbours + 1> terms;
  int count;
  int nearby;  ///< So many terms come first that are still in the first-level cache, or were a moment ago.
  int parity;
  double diagonal;
  double pivot;
  double importance;
  double tabulated;  ///< Lines have tabulated reciprocals if axis 1 adds this to their pivots,
  double margin;     ///< to within this.
};

/// The values of the colour at hand, and of the other one.
using Sources = std::array<const double*, 2>;

HWY_INLINE void gather_plane(const Stencil& stencil, const Sources& sources, const MultiIndex& index,
                             Plane& plane) {
  constexpr std::ptrdiff_t distant = 4096;
  plane.count = plane.nearby = plane.parity = 0;
  plane.diagonal = plane.pivot = stencil.identity;
  plane.importance = 1;
  for (int k = 2; k < stencil.layout().axes; ++k) {
    const OuterRow& row = stencil.rows(k)[index[k]];
    plane.parity += index[k];
    plane.diagonal += row.diagonal;
    plane.pivot += row.pivot;
    plane.importance *= row.importance;
    for (int n = row.first; n < row.last; ++n) {
      const Neighbour& neighbour = stencil.neighbours()[n];
      plane.terms[plane.count++] = {sources[neighbour.other_colour] + neighbour.offset, neighbour.weight};
    }
    if (stencil.layout().strides[k] < distant) plane.nearby = plane.count;
  }
  plane.terms[plane.count] = {sources[1], 0};
  plane.tabulated = stencil.tabulated_pivot() - plane.pivot;
  // It absorbs the round-off in a uniform axis's nodes, and acts as an equally small change of omega.
  plane.margin = 1e-9 * stencil.tabulated_pivot();
}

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

/// The lines of one plane.
template <int kReach, class Visit>
struct PlaneWalk {
  /// One colour has half of the points in which to fetch whole lines.
  static constexpr int pace = Visit::one_colour ? 2 : 1;

  const Operands& in;
  const Plane& plane;
  Visit& visit;

  [[nodiscard]] HWY_INLINE HalfLine half_line(int row, bool odd, std::ptrdiff_t half) const {
    return {in.rows + row, in.table + (odd ? LineTable{kReach}.doubles(half) : 0), odd ? -half : half - 1};
  }

  /// Half of the line that begins at `start`, in blocks along it.
  HWY_INLINE void along(int row, bool odd, std::ptrdiff_t start) const {
    const HalfLine half = half_line(row, odd, in.half);
    const std::ptrdiff_t first = start + (odd ? in.half : 0);
    std::ptrdiff_t done = 0;
    const auto advance = [&]<int kRun>() HWY_ATTR {
      if (in.ahead != 0) {
        // From the end of a long even half, one colour goes on three half lines later.
        const bool jumps = Visit::one_colour && !odd && in.ahead <= in.half && done + in.ahead >= in.half;
        fetch_for_block<kRun * lanes, pace>(in, plane, (Visit::one_colour ? start : first) + pace * done,
                                            first + done + in.ahead + (jumps ? 2 * in.half : 0));
      }
      // The table of a long line would crowd the first-level cache.
      const bool repeats = done + kRun * lanes <= in.end_of_repeats && done > max_lanes;
      const HalfLine part{half.row, half.table + LineTable{kReach}.start(repeats ? max_lanes : done),
                          half.before};
      visit_block<kReach, 1, kRun>(in, {plane, {part}, first + done}, visit);
      done += kRun * lanes;
    };
    while (done + 4 * lanes <= in.half) advance.template operator()<4>();
    if constexpr (lanes == max_lanes) {
      if (in.half - done == 3 * lanes) return advance.template operator()<3>();
      if (in.half - done == lanes) return advance.template operator()<1>();
    }
    if constexpr (4 * lanes > max_lanes) {
      if (done < in.half) advance.template operator()<2>();
    }
  }

  /// For half lines of kRun vectors, two to a block: a line's own, or for one colour the odd half of a line
  /// and the even half of the next. Returns the number of lines done.
  template <int kRun>
  HWY_INLINE int in_pairs(int row, int end, std::ptrdiff_t start) const {
    constexpr std::ptrdiff_t half = kRun * lanes;
    constexpr bool odd = Visit::one_colour;
    int j = row;
    for (; j + pace <= end; j += pace, start += pace * 2 * half) {
      const std::ptrdiff_t at = start + (odd ? half : 0);
      if (in.ahead != 0) fetch_for_block<2 * half, pace>(in, plane, start, at + in.ahead);
      visit_block<kReach, 2, kRun>(
          in, {plane, {half_line(j, odd, half), half_line(j + pace - 1, !odd, half)}, at}, visit);
    }
    return j - row;
  }

  /// The rows from `row` to `end`, of which the first begins at `start`.
  HWY_INLINE void operator()(int colour, int row, int end, std::ptrdiff_t start) const {
    while (row < end) {
      const bool odd = Visit::one_colour && ((colour + plane.parity + row) & 1) != 0;
      int done = 0;
      if (!Visit::one_colour || odd) {
        if constexpr (lanes == max_lanes) {
          if (in.half == lanes) done = in_pairs<1>(row, end, start);
        }
        if constexpr (2 * lanes >= max_lanes) {
          if (in.half == 2 * lanes) done = in_pairs<2>(row, end, start);
        }
      }
      if (done == 0) {
#pragma GCC unroll 1
        for (int turn = 0; turn < 2 / pace; ++turn) along(row, odd || turn == 1, start);
        done = 1;
      }
      row += done;
      start += done * 2 * in.half;
    }
  }
};

/// Calls visit(Block) for the points of some lines: of one colour if Visit::one_colour, and otherwise of
/// both.
template <int kReach, class Visit>
HWY_INLINE void visit_lines(const Equation& equation, const Sources& sources, int colour, LineRange lines,
                            Visit& visit) {
  const Stencil& stencil = equation.stencil;
  const Operands in{sources,
                    equation.rhs,
                    stencil.line_table(),
                    stencil.rows(1),
                    stencil.neighbours(),
                    stencil.layout().half,
                    stencil.end_of_repeats(),
                    equation.upcoming,
                    equation.prefetch ? distance_ahead(stencil.layout().half) : 0};
  Plane plane;
  for_each_plane(stencil.layout(), lines,
                 [&](const MultiIndex& index, std::ptrdiff_t line, int end) HWY_ATTR {
                   gather_plane(stencil, sources, index, plane);
                   PlaneWalk<kReach, Visit>{in, plane, visit}(colour, index[1], end, line * 2 * in.half);
                 });
}

}  // namespace wicker::multigrid::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
