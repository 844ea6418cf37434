#include "multigrid/cycle/tiling.hpp"

namespace wicker::multigrid {
namespace {

/// What the front may occupy of a core's second-level cache: 512 KiB.
constexpr double front_doubles = 1 << 16;
/// The same of the third-level cache, 8 MiB, for a front that would be too thin in the second.
constexpr double wide_front_doubles = 1 << 20;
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

  const double per_row = static_cast<double>(layout.strides[last - 1]) * fields * (stages + 1) * lag_;
  const bool wide = last > 2 && front_doubles < fewest_rows * per_row;
  const double most_rows = std::max((wide ? wide_front_doubles : front_doubles) / per_row, fewest_rows);
  if (most_rows >= layout.sizes[last - 1]) return;
  rows_ = layout.sizes[last - 1];
  row_lines_ = layout.strides[last - 1] / layout.line_length();
  skew_ = stencil.reach(last - 1);
  const int span = rows_ + (stages - 1) * skew_;
  tiles_ = divide_up(span, static_cast<int>(most_rows));
  tile_rows_ = divide_up(span, tiles_);
}

}  // namespace wicker::multigrid
