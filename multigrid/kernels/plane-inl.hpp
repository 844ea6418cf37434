// The planes of axes 0 and 1, by which kernels go. Highway includes this file once per instruction set.
#if defined(WICKER_PLANE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef WICKER_PLANE_INL
#undef WICKER_PLANE_INL
#else
#define WICKER_PLANE_INL
#endif

#include <algorithm>
#include <array>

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
  int nearby;  ///< The terms before this one are too near to need fetching.
  int parity;
  double diagonal;
  double pivot;
  double importance;
  /// A line's reciprocals are in the table if axis 1 adds `tabulated` to its pivots, to within `margin`.
  double tabulated;
  double margin;
};

/// The values of the colour at hand, and of the other one.
using Sources = std::array<const double*, 2>;

HWY_INLINE void gather_plane(const Stencil& stencil, const Sources& sources, const MultiIndex& index,
                             Plane& plane) {
  constexpr std::ptrdiff_t distant = 4096;  // Doubles: 32 KiB, about a first-level cache.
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

}  // namespace wicker::multigrid::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
