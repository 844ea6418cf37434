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
  int parity;
  double diagonal;
  double pivot;
  double importance;
};

/// The values of the colour at hand, and of the other one.
using Sources = std::array<const double*, 2>;

HWY_INLINE void gather_plane(const Stencil& stencil, const Sources& sources, const MultiIndex& index,
                             Plane& plane) {
  plane.count = plane.parity = 0;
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
  }
  plane.terms[plane.count] = {sources[1], 0};
}

/// Everything that is fixed along half a line.
struct HalfLine {
  const Plane& plane;
  const OuterRow& row;
  std::ptrdiff_t before;  ///< From a point to its lower neighbour along the line; the upper one follows that.
  double pivot;           ///< What the identity and the other axes add.
  bool tabulated;         ///< Whether the table has the reciprocals of this line's pivots.
};

/// A few vectors of points along a line, as the stencil sees them.
template <int kReach, int kVectors>
struct Block {
  static constexpr int size = kVectors;
  static constexpr LineTable entries{kReach};

  const HalfLine& line;
  std::ptrdiff_t at;    ///< In the grid.
  const double* table;  ///< Of the first vector.
  std::array<Vec, kVectors> value;
  std::array<Vec, kVectors> residual;

  [[nodiscard]] HWY_INLINE Vec band(int offset, int v) const {
    return load(table + entries.band(offset, v * lanes));
  }
  [[nodiscard]] HWY_INLINE Vec pivot(int v) const {
    return load(table + entries.pivot(v * lanes)) + splat(line.pivot);
  }
  [[nodiscard]] HWY_INLINE Vec reciprocal(int v) const { return load(table + entries.reciprocal(v * lanes)); }
  [[nodiscard]] HWY_INLINE Vec importance(int v) const {
    return load(table + entries.importance(v * lanes)) * splat(line.plane.importance * line.row.importance);
  }
};

/// The tables and the grid functions, held in locals so that stores cannot alias them.
struct Operands {
  Sources sources;
  const double* rhs;
  const double* table;
  const Neighbour* neighbours;
  std::array<const double*, 2> upcoming;
};

/// Asks for upcoming data at the pace of the work, so that memory and arithmetic overlap.
template <std::ptrdiff_t kDoubles>
HWY_INLINE void fetch_upcoming(const Operands& in, std::ptrdiff_t first) {
  constexpr std::ptrdiff_t cache_line = 8;
  for (const double* values : in.upcoming) {
    if (values == nullptr) return;
    for (std::ptrdiff_t i = 0; i < kDoubles; i += cache_line) __builtin_prefetch(values + first + i, 0, 2);
  }
}

/// Applies the stencil to kVectors vectors at once, so that the loops over neighbours cost little per point.
template <int kReach, int kVectors, class Visit>
HWY_INLINE void visit_block(const Operands& in, const HalfLine& line, std::ptrdiff_t at, std::ptrdiff_t slot,
                            Visit& visit) {
  Block<kReach, kVectors> block{line, at, in.table + LineTable{kReach}.start(slot), {}, {}};
  const double* same = in.sources[0] + at;
  const double* other = in.sources[1] + at + line.before;
  for (int v = 0; v < kVectors; ++v) block.residual[v] = load(in.rhs + at + v * lanes);
  const auto subtract = [&](const double* values, double weight) HWY_ATTR {
    for (int v = 0; v < kVectors; ++v) {
      block.residual[v] = hn::NegMulAdd(splat(weight), load(values + v * lanes), block.residual[v]);
    }
  };
  // Two terms a turn; the last of an odd number is followed by one of weight 0.
  for (const Plane::Term *term = line.plane.terms.data(), *end = term + line.plane.count; term < end;
       term += 2) {
    subtract(term[0].values + at, term[0].weight);
    subtract(term[1].values + at, term[1].weight);
  }
  for (const Neighbour *n = in.neighbours + line.row.first, *end = in.neighbours + line.row.last; n != end;
       ++n) {
    subtract((n->other_colour != 0 ? in.sources[1] : in.sources[0]) + at + n->offset, n->weight);
  }
  const Vec diagonal = splat(line.plane.diagonal + line.row.diagonal);
  for (int v = 0; v < kVectors; ++v) {
    const std::ptrdiff_t i = v * lanes;
    block.value[v] = load(same + i);
    Vec sum = (block.band(0, v) + diagonal) * block.value[v];
    if constexpr (kReach == 2) {
      sum = hn::MulAdd(block.band(-2, v), load(same + i - 1),
                       hn::MulAdd(block.band(2, v), load(same + i + 1), sum));
    }
    sum = hn::MulAdd(block.band(-1, v), load(other + i),
                     hn::MulAdd(block.band(1, v), load(other + i + 1), sum));
    block.residual[v] = block.residual[v] - sum;
  }
  visit(block);
}

/// Calls visit(Block) for the points of some lines: of one colour if Visit::one_colour, and otherwise of
/// both.
template <int kReach, class Visit>
HWY_INLINE void visit_lines(const Equation& equation, const Sources& sources, int colour, LineRange lines,
                            Visit& visit) {
  const Stencil& stencil = equation.stencil;
  const std::ptrdiff_t half = stencil.layout().half;
  const Operands in{sources, equation.rhs, stencil.line_table(), stencil.neighbours(), equation.upcoming};
  const OuterRow* rows = stencil.rows(1);
  const double tabulated = stencil.tabulated_pivot();
  // One colour has half of the points in which to fetch whole lines.
  constexpr int pace = Visit::one_colour ? 2 : 1;
  Plane plane;
  for_each_plane(
      stencil.layout(), lines, [&](const MultiIndex& index, std::ptrdiff_t first_line, int end) HWY_ATTR {
        gather_plane(stencil, sources, index, plane);
        std::ptrdiff_t start = first_line * 2 * half;
        for (int j = index[1]; j < end; ++j, start += 2 * half) {
          const double pivot = plane.pivot + rows[j].pivot;
          // The margin absorbs the round-off in a uniform axis's nodes, and acts as an equally small change
          // of omega.
          const bool is_tabulated = std::abs(pivot - tabulated) < 1e-9 * tabulated;
          for (int turn = 0; turn < 2 / pace; ++turn) {
            const bool odd = (Visit::one_colour ? (colour + plane.parity + j) & 1 : turn) != 0;
            const HalfLine line{plane, rows[j], odd ? -half : half - 1, pivot, is_tabulated};
            const std::ptrdiff_t first_slot = odd ? half : 0;
            std::ptrdiff_t done = 0;
            const auto advance = [&]<int kVectors>() HWY_ATTR {
              fetch_upcoming<pace * kVectors * lanes>(in, start + turn * half + pace * done);
              visit_block<kReach, kVectors>(in, line, start + first_slot + done, first_slot + done, visit);
              done += kVectors * lanes;
            };
            while (done + 4 * lanes <= half) advance.template operator()<4>();
            if constexpr (4 * lanes > max_lanes) {
              if (done + 2 * lanes <= half) advance.template operator()<2>();
            }
            if constexpr (2 * lanes > max_lanes) {
              if (done < half) advance.template operator()<1>();
            }
          }
        }
      });
}

}  // namespace wicker::multigrid::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
