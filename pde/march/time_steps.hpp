#pragma once

#include <vector>

#include "pde/grid.hpp"

namespace wicker::pde {

/// One implicit step, backwards in time.
struct TimeStep {
  double from = 0;
  double to = 0;
  double theta = 0.5;  ///< About 1/2 for Crank-Nicolson; 1 for implicit Euler, which damps.
  const Period* period = nullptr;
  bool obstacle = false;   ///< The obstacle acts on this step.
  bool continues = false;  ///< A later part of a step that was split.

  [[nodiscard]] double length() const { return from - to; }
  /// The step solves (identity I - L) v = identity u, where v = u + theta (next u - u).
  [[nodiscard]] double identity() const { return 1 / (theta * length()); }
  /// The time at which u is v.
  [[nodiscard]] double implicit_time() const { return from - theta * length(); }
};

/// About how many steps a period gets of a march that is asked for `steps`.
[[nodiscard]] double steps_in(const Problem& problem, const Period& period, int steps);

/// Appends the steps of a period, latest first. Each of those that `steps` gives is split into `factor`, so
/// that raising the factor refines every period alike.
void add_time_steps(const Problem& problem, const Period& period, const Grid& grid, int steps, int factor,
                    std::vector<TimeStep>& result);
/// Those of all periods.
[[nodiscard]] std::vector<TimeStep> time_steps(const Problem& problem, const Grid& grid, int steps,
                                               int factor);

/// The squared width, in cells, over which a grid smooths the kinks of the dates that start a period.
[[nodiscard]] double kink_smoothing(const Grid& grid, const Period& period);

}  // namespace wicker::pde
