#pragma once

#include <span>
#include <vector>

#include <wicker/multigrid.hpp>

namespace wicker::multigrid {

/// u = exp(x_1 x_2 ... x_d).
[[nodiscard]] double model_solution(Point x);

/// The source and boundary data that have this solution.
[[nodiscard]] BoundaryValueProblem model_problem(std::vector<Dimension> axes, int order, double sigma = 0);

/// The largest error of `values`; up to a constant if the problem is singular.
[[nodiscard]] double model_error(const BoundaryValueProblem& problem, std::span<const double> values);

/// The unit cube with Dirichlet faces.
[[nodiscard]] std::vector<Dimension> unit_box(std::span<const int> cells);

}  // namespace wicker::multigrid
