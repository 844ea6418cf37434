#pragma once

#include <vector>

#include "pde/problem.hpp"

namespace wicker::pde {

/// One implicit step, backwards in time.
struct TimeStep {
  double from = 0;
  double to = 0;
  double theta = 0.5;      ///< About 1/2 for Crank-Nicolson; 1 for implicit Euler, which damps.
  bool obstacle = false;   ///< Stopping is allowed throughout the step.
  bool continues = false;  ///< A later part of a step that was split.
  bool on_date = false;    ///< Stopping is allowed at its end.

  [[nodiscard]] double length() const { return from - to; }
  /// The step solves (identity I - L) v = identity u, where v = u + theta (next u - u).
  [[nodiscard]] double identity() const { return 1 / (theta * length()); }
};

/// Steps from time 1 to 0. About `steps` of them are shared out among the periods of the schedule, and each
/// is then split into `factor`, so that raising the factor refines every period alike.
/// An obstacle is left off for the time `settling`.
[[nodiscard]] std::vector<TimeStep> time_steps(const Schedule& schedule, int steps, int factor,
                                               double settling);

}  // namespace wicker::pde
