#include "multigrid/omega_table.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include "multigrid/fourier/smoothing/table_layout.hpp"

namespace wicker::multigrid {
namespace {

constexpr auto omega_rows = std::to_array<fourier::TableRow>({
#include "omega_table.inc"
});
static_assert(omega_rows.size() == fourier::coarsening_rows + 2, "data/omega_table.csv has another layout");

/// A place between two neighbouring nodes of the table.
struct TablePlace {
  std::size_t node;
  double fraction;

  [[nodiscard]] double blend(auto value_at) const {
    return (1 - fraction) * value_at(node) + fraction * value_at(node + 1);
  }
};

/// Among the nodes 0, 1, ..., count - 1. Positions outside, and NaN, go to an end.
TablePlace place_among(std::size_t count, double position) {
  position = position > 0 ? std::min(position, static_cast<double>(count - 1)) : 0;
  const std::size_t node = std::min(static_cast<std::size_t>(position), count - 2);
  return {node, position - static_cast<double>(node)};
}

TablePlace place_among_axes(double axes) {
  const auto& nodes = fourier::table_axes;
  std::size_t node = 0;
  while (node + 2 < nodes.size() && nodes[node + 1] < axes) ++node;
  return {node, place_among(2, (axes - nodes[node]) / (nodes[node + 1] - nodes[node])).fraction};
}

}  // namespace

double tabulated_omega(const LevelShape& shape) {
  using fourier::table_columns;
  using fourier::table_shares;
  const TablePlace identity =
      place_among(table_columns, std::sqrt(shape.identity_share) * (table_columns - 1));
  const TablePlace share = place_among(table_shares, shape.coarsened_share * table_shares - 1);
  const TablePlace axes = place_among_axes(shape.coarsened_share / shape.weakest_share);
  return axes.blend([&](std::size_t i) {
    return share.blend([&](std::size_t j) {
      const auto& row = omega_rows[fourier::row_index(shape.order, shape.factor, shape.sweeps, i, j)];
      return identity.blend([&](std::size_t k) { return row.omega[k]; });
    });
  });
}

}  // namespace wicker::multigrid
