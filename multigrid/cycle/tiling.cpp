#include "multigrid/cycle/tiling.hpp"

#include <cmath>

namespace wicker::multigrid {
namespace {

/// What the front may occupy of a core's second-level cache: 512 KiB.
constexpr double front_doubles = 1 << 16;
/// A kernel's call costs little beside this many doubles.
constexpr std::ptrdiff_t block_doubles = 2048;
/// A thinner tile reads more of its neighbours than of itself.
constexpr double fewest_rows = 4;

}  // namespace

Tiling::Tiling(const Stencil& stencil, int stages, int fields) : lines_(stencil.layout().lines) {
  const Layout& layout = stencil.layout();
  const int last = layout.axes - 1;
  block_slabs_ = static_cast<int>(std::max<std::ptrdiff_t>(1, block_doubles / layout.strides[last]));
  block_lines_ = lines_ / layout.slabs() * block_slabs_;
  blocks_ = divide_up(layout.slabs(), block_slabs_);
  lag_ = divide_up(stencil.reach(last), block_slabs_);
  if (last == 1 || block_slabs_ > 1) return;

  const auto fitting = [&](int axis) {
    return front_doubles / (static_cast<double>(layout.strides[axis]) * fields * (stages + 1) * lag_);
  };
  double rows = fitting(last - 1);
  if (rows >= layout.sizes[last - 1]) return;
  if (rows < fewest_rows && last > 2) {
    rows = std::sqrt(fitting(last - 2));
    // If even the thinnest tiles overflow the cache, a second cut only adds edges.
    if (rows >= fewest_rows / 2) inner_ = cut_along(stencil, last - 2, stages, rows);
  }
  outer_ = cut_along(stencil, last - 1, stages, rows);
}

Tiling::Cut Tiling::cut_along(const Stencil& stencil, int axis, int stages, double most_rows) {
  const Layout& layout = stencil.layout();
  Cut cut{layout.sizes[axis], layout.strides[axis] / layout.line_length(), stencil.reach(axis)};
  const int span = cut.rows + (stages - 1) * cut.skew;
  cut.tiles = divide_up(span, static_cast<int>(std::max(most_rows, fewest_rows)));
  cut.tile_rows = divide_up(span, cut.tiles);
  return cut;
}

}  // namespace wicker::multigrid
