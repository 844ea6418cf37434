#include "pricing/engine/fixed_grid.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "pde/combination/directions.hpp"

namespace wicker::pricing {

pde::GridTask fixed_task(const GridSolver& solver, const Options& options, double accuracy) {
  const pde::Problem& problem = solver.model().problem;
  pde::GridTask task{.cells = options.grid, .steps = options.steps, .iteration_tolerance = accuracy};
  task.cells.resize(problem.axes.size());
  for (int k = 0; k < problem.kinked_axes(); ++k) {
    if (task.cells[k] >= 4) continue;
    throw InputError("grid", problem.kinked_axes() == 1
                                 ? "the first axis needs at least 4 cells"
                                 : fmt::format("this payoff needs at least 4 cells on each of {} axes",
                                               problem.kinked_axes()));
  }
  if (std::ssize(task.cells) - std::ranges::count(task.cells, 0) > multigrid::max_axes) {
    throw InputError(
        "grid", fmt::format("at most {} axes may have cells; freeze the others with 0", multigrid::max_axes));
  }
  if (task.steps == 0) task.steps = std::max(pde::matching_steps(task.cells[0]), 4);
  if (problem.drifts && std::ranges::count(task.cells, 0) > 0)
    throw InputError("grid", fmt::format("under a smile each of the {} axes needs cells", task.cells.size()));
  const pde::Regularity regularity = solver.regularity();
  task.passes = regularity.passes(task.steps, 1);
  task.is_fixed = true;
  const double bytes = regularity.bytes(task);
  if (bytes > static_cast<double>(options.max_memory)) {
    constexpr double mebibyte = 1 << 20;
    throw InputError("grid",
                     fmt::format("needs {:.4g} MiB of memory, and the limit is {:.4g} MiB", bytes / mebibyte,
                                 static_cast<double>(options.max_memory) / mebibyte));
  }
  return task;
}

pde::Combined solve_on_fixed_grid(const GridSolver& solver, Run& run, const pde::Executor& executor) {
  const Options& options = run.options();
  pde::GridTask task = fixed_task(solver, options, 0);
  pde::Combined result = run.combine(solver, options.tolerance / 3, executor, std::max(task.cost() / 4, 3e6));
  if (result.values.empty()) return result;

  // The multigrid's error stays well below the grid's own, so that a series of grids shows their order.
  const double cells = task.cells[0];
  const double relative =
      solver.model().problem.timeline.obstacle ? 0.01 / (cells * cells) : 0.1 / std::pow(cells, 4);
  task.iteration_tolerance = result.targets[0] * std::min(0.3, 3 * relative / options.tolerance);
  const std::optional<pde::GridOutcome> outcome =
      executor({&task, 1}, [&] { return run.keep_going(); }).front();
  if (!outcome) {
    result.ending = pde::Ending::interrupted;
    return result;
  }
  const std::vector<std::size_t> ends = solver.outputs().group_ends();
  for (std::size_t n = 0; n < result.values.size(); ++n) result.values[n] -= outcome->values[n];
  const pde::PerGroup distances = pde::group_sizes(result.values, ends);
  for (std::size_t g = 0; g < ends.size(); ++g) result.errors[g] += distances[g];
  result.values = outcome->values;
  result.grids = {{task, *outcome, 1}};
  result.ending = pde::Ending::converged;
  return result;
}

}  // namespace wicker::pricing
