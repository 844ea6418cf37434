#pragma once

#include "pde/grid_task.hpp"
#include "pde/problem.hpp"

namespace wicker::pde {

/// Solves one task with some threads. It must be safe to call from several threads at once.
using TaskSolver = std::function<std::optional<GridOutcome>(const GridTask&, int threads, const KeepGoing&)>;

struct Resources {
  int threads = 0;  ///< 0 uses every core.
  double max_bytes = 0;
  bool has_adjoint = false;
};

/// Runs small tasks side by side, and a large one alone with threads inside its grid. `problem` must outlive
/// it.
[[nodiscard]] Executor threaded_executor(const Problem& problem, TaskSolver solver, Resources resources);

}  // namespace wicker::pde
