// Until the first event the axes of most problems are independent. The transposed march over that period is
// then a product of marches on lines. Those know nothing of the trade, so one serves every grid with that
// axis.
#pragma once

#include <vector>

#include "multigrid/grid/axis.hpp"
#include "pde/problem.hpp"

namespace wicker::pde {

/// The masses at the nodes of an axis, in standard deviations, that a unit mass at the origin turns into.
/// Each thread remembers its latest answers.
[[nodiscard]] std::vector<double> line_masses(const Problem& problem, const multigrid::Axis& axis);

}  // namespace wicker::pde
