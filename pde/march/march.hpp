#pragma once

#include <optional>
#include <vector>

#include "pde/grid.hpp"
#include "pde/grid_task.hpp"
#include "pde/time_grid.hpp"

namespace wicker::pde {

struct MarchOptions {
  double tolerance = 0;  ///< The error in the value that the multigrid may leave.
  int threads = 1;
  bool record_stopping = false;
  bool record_residuals = false;
  KeepGoing keep_going{};
};

/// Where a march found it best to stop. The adjoint march replays it.
struct StoppingRule {
  std::vector<std::vector<float>> dates;     ///< The probability of stopping per node, from time 1 backwards.
  std::vector<std::vector<bool>> obstacles;  ///< Whether the obstacle binds, for each step that has one.
};

struct March {
  /// u at the origin.
  [[nodiscard]] double value() const { return outcome.values[0]; }

  GridOutcome outcome;
  bool stops_at_once = false;  ///< The obstacle binds at the origin.
  /// With record_stopping: the rule, and u's derivatives at the origin, the second ones row by row.
  /// They are 0 along spreading axes.
  StoppingRule rule;
  std::vector<double> gradient;
  std::vector<double> hessian;
  std::vector<double> residuals;  ///< With record_residuals: after each cycle of the longest step.
};

/// Marches from time 1 to 0. Empty when abandoned.
[[nodiscard]] std::optional<March> march(const Problem& problem, const Grid& grid,
                                         std::span<const TimeStep> steps, Reward& reward,
                                         const MarchOptions& options);

/// The memory that a march needs, with or without its adjoint.
[[nodiscard]] double march_bytes(const Problem& problem, const GridTask& task, bool record_stopping);

}  // namespace wicker::pde
