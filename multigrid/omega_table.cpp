// Just below its optimum mu is steep in omega, and omega is concave in the shares, so interpolating omega
// itself would err to the costly side. But omega is about 2 / (1 + sqrt(g)) with g = 1 - mu(1), and g is
// nearly linear.
#include "multigrid/omega_table.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include "multigrid/fourier/smoothing/table_layout.hpp"

namespace wicker::multigrid {
namespace {

/// The table, with g in place of omega.
constexpr auto gap_rows = [] {
  auto rows = std::to_array<fourier::TableRow>({
#include "omega_table.inc"
  });
  for (fourier::TableRow& row : rows) {
    for (double& entry : row.omega) entry = (2 / entry - 1) * (2 / entry - 1);
  }
  return rows;
}();
static_assert(gap_rows.size() == fourier::coarsening_rows + 2, "data/omega_table.csv has another layout");

/// A place between two neighbouring nodes of the table. Values outside the table, and NaN, go to an end.
class TablePlace {
 public:
  template <std::size_t count>
  TablePlace(const std::array<double, count>& nodes, double value) {
    while (node_ + 2 < count && nodes[node_ + 1] < value) ++node_;
    const double fraction = (value - nodes[node_]) / (nodes[node_ + 1] - nodes[node_]);
    fraction_ = fraction > 0 ? std::min(fraction, 1.0) : 0;
  }

  [[nodiscard]] double blend(auto value_at) const {
    return (1 - fraction_) * value_at(node_) + fraction_ * value_at(node_ + 1);
  }

 private:
  std::size_t node_ = 0;
  double fraction_ = 0;
};

}  // namespace

double tabulated_omega(const LevelShape& shape) {
  const TablePlace weakest(fourier::table_weakest, shape.weakest_share / shape.coarsened_share);
  const TablePlace coarsened(fourier::table_coarsened, shape.coarsened_share);
  const TablePlace identity(fourier::table_identity, shape.identity_share);
  const double gap = weakest.blend([&](std::size_t i) {
    return coarsened.blend([&](std::size_t j) {
      const auto& row = gap_rows[fourier::row_index(shape.order, shape.factor, shape.sweeps, i, j)];
      return identity.blend([&](std::size_t k) { return row.omega[k]; });
    });
  });
  return 2 / (1 + std::sqrt(gap));
}

}  // namespace wicker::multigrid
