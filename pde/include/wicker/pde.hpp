// Optimal stopping of a standard Brownian motion X on the time interval [0, 1], on one grid. The value solves
// u_t + (1/2) laplacian u = 0, with u >= g wherever stopping is allowed, and u = max(g, 0) at time 1.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include <wicker/error.hpp>

namespace wicker::pde {

struct StoppingProblem {
  /// g(x, t). It should vary over distances of about 1, and is called on the caller's thread only.
  std::function<double(std::span<const double> x, double t)> reward{};
  std::vector<double> dates{};     ///< Further times at which stopping is allowed: increasing, in (0, 1).
  std::optional<double> window{};  ///< Allows stopping at any time from this one on, in place of dates.
};

struct Discretisation {
  /// Per dimension, 1 to 12 of them: even, and at least 4. Cells are smallest at the origin, and the domain
  /// widens with their number.
  std::vector<int> cells{};
  int steps = 32;                     ///< Raised where a period between two dates would get too few.
  int order = 4;                      ///< In space: 2 or 4.
  double iteration_tolerance = 1e-9;  ///< The absolute error that the multigrid may leave in the value.
  int threads = 0;                    ///< 0 uses every core. The result does not depend on it.
};

struct StoppingValue {
  double value = 0;            ///< u at x = 0 and t = 0.
  double iteration_error = 0;  ///< What the multigrid left in it. The grid's own error is not estimated.
  int solves = 0;              ///< Implicit steps,
  int cycles = 0;              ///< and the multigrid cycles of them all.
};

/// Throws InputError for bad input. Safe to call from many threads at once.
[[nodiscard]] StoppingValue solve(const StoppingProblem& problem, const Discretisation& discretisation);

}  // namespace wicker::pde
