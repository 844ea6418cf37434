#include "pricing/grid_solver.hpp"

#include <algorithm>

#include "multigrid/cycle/parallel.hpp"
#include "pde/threaded_executor.hpp"
#include "pricing/greeks/bumps.hpp"
#include "pricing/greeks/grid_sensitivities.hpp"

namespace wicker::pricing {
namespace {

std::vector<pde::TimeStep> steps_of(const pde::Problem& problem, const pde::Grid& grid,
                                    const pde::GridTask& task) {
  return pde::time_steps(problem.schedule, task.steps, task.step_factor, grid.settling_time);
}

}  // namespace

GridSolver::GridSolver(CheckedTrade trade, const Options& options, pde::SolverChoice choice)
    : model_(std::move(trade), options.order), outputs_(model_, adjoint_greeks(model_, options.greeks)) {
  model_.problem.solver = choice;
  model_.problem.schedule.damped_end = options.greeks.any();
}

pde::Executor GridSolver::executor(const Options& options) const {
  return pde::threaded_executor(
      model_.problem, std::bind_front(&GridSolver::solve, this),
      {options.threads, static_cast<double>(options.max_memory), outputs_.wanted().any()});
}

std::optional<pde::GridOutcome> GridSolver::solve(const pde::GridTask& task, int threads,
                                                  const pde::KeepGoing& keep_going) const {
  const pde::Grid grid(model_.problem, task.cells);
  const std::vector<pde::TimeStep> steps = steps_of(model_.problem, grid, task);
  GridReward reward(model_, grid);
  pde::MarchOptions options{.tolerance = task.iteration_tolerance,
                            .threads = threads,
                            .record_stopping = outputs_.wanted().any(),
                            .keep_going = keep_going};
  const std::optional<pde::March> march = pde::march(model_.problem, grid, steps, reward, options);
  if (!march) return std::nullopt;
  pde::GridOutcome outcome = march->outcome;
  if (!options.record_stopping) return outcome;

  // The Greeks' targets are looser than the price's, and the whole mass stands for the size of the
  // underlying.
  options.tolerance = std::min(60 * task.iteration_tolerance / model_.scale(), 1e-3);
  std::optional<Sensitivities> sensitivities =
      grid_sensitivities({model_, grid, steps, reward, *march}, outputs_.wanted(), options);
  if (!sensitivities) return std::nullopt;
  outcome.values = outputs_.pack(march->value(), std::move(*sensitivities));
  return outcome;
}

GridReport GridSolver::describe(const pde::GridTask& task, const pde::GridOutcome& outcome) const {
  const pde::Grid grid(model_.problem, task.cells);
  const std::vector<pde::TimeStep> steps = steps_of(model_.problem, grid, task);
  GridReport report{.cells = task.cells,
                    .unknowns = static_cast<double>(grid.layout.unknowns()),
                    .mesh_width = grid.axes[0].positions()[grid.origin[0] + 1],
                    .steps = static_cast<int>(std::ranges::count(steps, false, &pde::TimeStep::continues)),
                    .price = outcome.values[0],
                    .cycles_per_step = 1.0 * outcome.cycles / outcome.steps,
                    .levels = {},
                    .residuals = {}};
  for (const pde::LevelTrace& level : outcome.levels) report.levels.push_back({level.cells, level.omega});
  return report;
}

std::optional<GridReport> GridSolver::report(const pde::GridTask& task, int threads,
                                             const pde::KeepGoing& keep_going) const {
  const pde::Grid grid(model_.problem, task.cells);
  const std::vector<pde::TimeStep> steps = steps_of(model_.problem, grid, task);
  GridReward reward(model_, grid);
  const std::optional<pde::March> march =
      pde::march(model_.problem, grid, steps, reward,
                 {.tolerance = task.iteration_tolerance,
                  .threads = threads > 0 ? threads : multigrid::default_threads(),
                  .record_residuals = true,
                  .keep_going = keep_going});
  if (!march) return std::nullopt;
  GridReport result = describe(task, march->outcome);
  result.residuals = march->residuals;
  return result;
}

}  // namespace wicker::pricing
