#pragma once

#include "pde/grid_task.hpp"

namespace wicker::pde {

/// Solves one task with some threads. It must be safe to call from several threads at once.
using TaskSolver = std::function<std::optional<GridOutcome>(const GridTask&, int threads, const KeepGoing&)>;

struct Resources {
  int threads = 0;  ///< 0 uses every core.
  double max_bytes = 0;
  std::function<double(const GridTask&)> bytes{};  ///< That a task needs.
};

/// Runs small tasks side by side, and a large one alone with threads inside its grid.
[[nodiscard]] Executor threaded_executor(TaskSolver solver, Resources resources);

}  // namespace wicker::pde
