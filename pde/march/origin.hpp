// Reading u and its derivatives at the origin at time 0, as weighted sums over nodes.
#pragma once

#include <span>
#include <vector>

#include "pde/grid.hpp"
#include "pde/time_grid.hpp"

namespace wicker::pde {

struct NodeWeight {
  std::ptrdiff_t offset;
  double weight;
};

/// The weights of u's derivative along the axes listed: none, one, or two that do not spread.
///
/// All nodes of a spreading axis lie at the origin at time 0, and their Gauss-Hermite mean is the value.
/// Every time step conserves that mean exactly, so such an axis adds no error of its own to the steps'.
[[nodiscard]] std::vector<NodeWeight> origin_weights(const Problem& problem, const Grid& grid,
                                                     std::span<const TimeStep> steps,
                                                     std::span<const int> along);

}  // namespace wicker::pde
