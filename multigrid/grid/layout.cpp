#include "multigrid/grid/layout.hpp"

#include <string>

#include <wicker/error.hpp>

namespace wicker::multigrid {
namespace {

template <class Item, class SizeOf>
void lay_out(Layout& layout, std::span<const Item> grid, SizeOf size_of) {
  if (grid.empty() || grid.size() > max_axes) {
    throw InputError("grid", "needs 1 to " + std::to_string(max_axes) + " axes");
  }
  layout.axes = static_cast<int>(grid.size());
  layout.sizes.fill(1);
  for (int k = 0; k < layout.axes; ++k) layout.sizes[k] = size_of(grid[k]);
  const std::ptrdiff_t vectors = ((layout.sizes[0] + 1) / 2 + max_lanes - 1) / max_lanes;
  layout.half = vectors * max_lanes;
  layout.lines = 1;
  for (int k = 1; k < max_axes; ++k) {
    layout.strides[k] = layout.doubles();
    layout.lines *= layout.sizes[k];
  }
}

}  // namespace

Layout::Layout(std::span<const int> unknowns_per_axis) {
  lay_out(*this, unknowns_per_axis, [](int size) { return size; });
}

Layout::Layout(std::span<const Axis> grid) {
  lay_out(*this, grid, [](const Axis& axis) { return axis.unknowns(); });
}

std::ptrdiff_t Layout::offset(const MultiIndex& index) const {
  std::ptrdiff_t result = slot(index[0]);
  for (int k = 1; k < axes; ++k) result += index[k] * strides[k];
  return result;
}

MultiIndex Layout::line_index(std::ptrdiff_t line) const {
  MultiIndex index{};
  for (int k = 1; line > 0 && k < axes; ++k) {
    index[k] = static_cast<int>(line % sizes[k]);
    line /= sizes[k];
  }
  return index;
}

}  // namespace wicker::multigrid
