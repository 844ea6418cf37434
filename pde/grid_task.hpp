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
  int steps = 0;                   ///< Time steps of the first rung,
  int step_factor = 1;             ///< each split into this many.
  double iteration_tolerance = 0;  ///< The error in the value that the multigrid may leave.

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
  /// The error from a stopping boundary that passes within a cell or two of the origin.
  double unresolved = 0;
  /// The second difference of u - g at the free boundary, averaged over time and weighted by its nearness.
  /// The value's noise, as the boundary crosses nodes, is in proportion.
  double roughness = 0;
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
