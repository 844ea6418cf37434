#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <vector>

namespace wicker::pde {

/// One march on one grid. Plain data, so that it can go to another thread or another machine.
struct GridTask {
  std::vector<int> cells;          ///< Per axis; 0 freezes an axis.
  int steps = 0;                   ///< Time steps of the first level,
  int step_factor = 1;             ///< each split into this many.
  double iteration_tolerance = 0;  ///< The error in the value that the multigrid may leave.
  double passes = 1;               ///< About how many implicit steps, of all fields together, it takes.
  /// A grid that the user has fixed. It takes every period on the grid itself, and not on lines, and its
  /// domain follows its cells alone.
  bool is_fixed = false;

  [[nodiscard]] double nodes() const;
  /// Proportional to the time that the march takes.
  [[nodiscard]] double cost() const;
};

/// One level of the multigrid.
struct LevelTrace {
  std::vector<int> cells;
  double omega = 1;
};

struct GridOutcome {
  std::vector<double> values;  ///< The value at the origin, then any sensitivities.
  double iteration_error = 0;  ///< The error that the multigrid left in the value.
  /// The error that a free boundary may leave in the value because it sits on nodes.
  double noise = 0;
  int steps = 0;                     ///< Implicit steps taken.
  int cycles = 0;                    ///< Multigrid cycles, over all steps.
  std::vector<LevelTrace> levels{};  ///< At the longest step.
};

/// Polled during long work, on the thread that started it; false abandons the work.
using KeepGoing = std::function<bool()>;

/// Solves independent tasks, which come costliest first, and returns their outcomes in the same order.
/// A task that was abandoned has none.
using Executor =
    std::function<std::vector<std::optional<GridOutcome>>(std::span<const GridTask>, const KeepGoing&)>;

}  // namespace wicker::pde
