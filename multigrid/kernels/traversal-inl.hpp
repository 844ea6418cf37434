// The one loop behind every stencil kernel. Highway includes this file once per instruction set.
#if defined(WICKER_TRAVERSAL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef WICKER_TRAVERSAL_INL
#undef WICKER_TRAVERSAL_INL
#else
#define WICKER_TRAVERSAL_INL
#endif

#include "multigrid/kernels/block-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace wicker::multigrid::HWY_NAMESPACE {

/// The lines of one plane. A short half line has kShort vectors; 0 stands for any length.
template <int kReach, int kShort, class Visit>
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
      const HalfLine part{half.row,
                          half.table + LineTable{kReach}.start(repeats ? max_lanes + done % max_lanes : done),
                          half.before};
      visit_block<kReach, 1, kRun>(in, {plane, {part}, first + done}, visit);
      done += kRun * lanes;
    };
    while (done + 4 * lanes <= in.half) advance.template operator()<4>();
    if constexpr (4 * lanes > max_lanes) {
      if (done + 2 * lanes <= in.half) advance.template operator()<2>();
    }
    if constexpr (2 * lanes > max_lanes) {
      if (done < in.half) advance.template operator()<1>();
    }
  }

  /// Short half lines go two to a block: a line's own, or for one colour the odd half of a line and the even
  /// half of the next.
  HWY_INLINE void in_pairs(int row, int end, bool odd, std::ptrdiff_t start) const {
    constexpr std::ptrdiff_t half = kShort * lanes;
    const auto alone = [&]() HWY_ATTR {
      visit_block<kReach, 1, kShort>(in, {plane, {half_line(row, odd, half)}, start + (odd ? half : 0)},
                                     visit);
    };
    if (Visit::one_colour && !odd) {
      alone();
      ++row;
      start += 2 * half;
    }
    odd = Visit::one_colour;
    for (; row + pace <= end; row += pace, start += pace * 2 * half) {
      const std::ptrdiff_t at = start + (odd ? half : 0);
      if (in.ahead != 0) fetch_for_block<2 * half, pace>(in, plane, start, at + in.ahead);
      visit_block<kReach, 2, kShort>(
          in, {plane, {half_line(row, odd, half), half_line(row + pace - 1, !odd, half)}, at}, visit);
    }
    if (Visit::one_colour && row < end) alone();
  }

  /// The rows from `row` to `end`, of which the first begins at `start`.
  HWY_INLINE void operator()(int colour, int row, int end, std::ptrdiff_t start) const {
    bool odd = Visit::one_colour && ((colour + plane.parity + row) & 1) != 0;
    if constexpr (kShort > 0) {
      in_pairs(row, end, odd, start);
    } else {
      for (; row < end; ++row, start += 2 * in.half) {
#pragma GCC unroll 1
        for (int turn = 0; turn < 2 / pace; ++turn, odd = !odd) along(row, odd, start);
      }
    }
  }
};

/// Calls visit(Block) for the points of some lines: of one colour if Visit::one_colour, and otherwise of
/// both.
template <int kReach, int kShort, class Visit>
HWY_INLINE void visit_lines(const Equation& equation, const Sources& sources, int colour, LineRange lines,
                            Visit& visit) {
  const Stencil& stencil = equation.stencil;
  const Operands in{sources,
                    equation.rhs,
                    stencil.line_table(),
                    stencil.rows(1),
                    stencil.neighbours(),
                    stencil.layout().sizes[1] == 1,
                    stencil.layout().half,
                    stencil.end_of_repeats(),
                    equation.upcoming,
                    equation.prefetch ? distance_ahead(stencil.layout().half) : 0};
  Plane plane;
  for_each_plane(
      stencil.layout(), lines, [&](const MultiIndex& index, std::ptrdiff_t line, int end) HWY_ATTR {
        gather_plane(stencil, sources, index, plane);
        PlaneWalk<kReach, kShort, Visit>{in, plane, visit}(colour, index[1], end, line * 2 * in.half);
      });
}

}  // namespace wicker::multigrid::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
