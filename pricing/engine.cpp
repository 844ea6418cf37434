// A trade's way down and its result's way up: validate, decorrelate, combine grids, and report.
#include "pricing/engine.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "pricing/deterministic.hpp"
#include "pricing/fixed_grid.hpp"
#include "pricing/greeks/bumps.hpp"

namespace wicker {
namespace pricing {
namespace {

CheckedTrade checked(const Trade& trade, const Options& options) {
  check_options(options);
  return check_trade(trade, options.repair_correlation);
}

Ending ending_of(pde::Ending ending, const Run& run) {
  if (run.cancelled()) return Ending::cancelled;
  if (ending == pde::Ending::interrupted) return Ending::time_limit;
  if (ending == pde::Ending::out_of_memory) return Ending::memory_limit;
  return Ending::finest_grid;
}

std::string reason_for(Ending ending, const Run& run) {
  if (ending == Ending::cancelled) return "the run was cancelled";
  if (ending == Ending::time_limit)
    return fmt::format("the limit of {} seconds stopped it", run.options().max_seconds);
  if (ending == Ending::memory_limit) return "a finer grid would pass the limit on memory";
  return run.options().grid.empty() ? "finer grids would not pay" : "the grid is fixed";
}

void add_warnings(const GridSolver& solver, const Run& run, const pde::Combined& combined, Result& result) {
  const std::size_t given_axes = run.options().grid.size();
  if (const auto axes = static_cast<std::size_t>(solver.model().axes()); given_axes > axes) {
    result.warnings.push_back(
        fmt::format("the trade has {} independent factor{}, so the grid's other axes are not used", axes,
                    axes == 1 ? "" : "s"));
  }
  const std::size_t groups = solver.outputs().group_ends().size();
  for (std::size_t g = 0; g < groups; ++g) {
    if (combined.errors[g] <= combined.targets[g]) continue;
    const std::string reason = reason_for(ending_of(combined.ending, run), run);
    if (g == 0) {
      result.warnings.push_back("the tolerance was not reached: " + reason);
    } else if (std::isinf(combined.errors[g])) {
      result.warnings.push_back(fmt::format("{} is not resolved: {}", solver.outputs().name(g), reason));
    } else {
      result.warnings.push_back(fmt::format("{} is resolved only to about {:.2g}: {}",
                                            solver.outputs().name(g), combined.errors[g], reason));
    }
  }
}

Explanation explanation_of(const GridSolver& solver, const pde::Combined& combined) {
  Explanation explanation;
  for (const auto& row : solver.model().factors.loadings.rowwise())
    explanation.loadings.emplace_back(row.begin(), row.end());
  for (const pde::SolvedGrid& grid : combined.grids) {
    explanation.grids.push_back(solver.describe(grid.task, grid.outcome));
    explanation.grids.back().coefficient = grid.coefficient;
  }
  return explanation;
}

}  // namespace

Result price(const Trade& trade, const Options& options, const Hooks& hooks) {
  Run run(options);
  const GridSolver solver(checked(trade, options), options, hooks.solver);
  const Model& model = solver.model();
  const pde::Executor executor = hooks.executor ? hooks.executor : solver.executor(options);
  pde::Combined combined = options.grid.empty() || model.axes() == 0
                               ? run.combine(solver, options.tolerance, executor)
                               : solve_on_fixed_grid(solver, run, executor);
  if (combined.ending == pde::Ending::out_of_memory &&
      (combined.values.empty() || std::isinf(combined.errors[0]))) {
    throw InputError("max_memory", "too little memory for the smallest grids of this trade");
  }
  if (combined.values.empty() || !std::isfinite(combined.values[0])) {
    throw InputError("vols", "the variance to maturity is too large for any grid to hold");
  }

  // The option is worth at least nothing, and at least its exercise today where that is allowed.
  Result result{.price = std::max(combined.values[0], 0.0),
                .error_estimate = combined.errors[0],
                .warnings = model.trade.warnings};
  if (model.is_exercised_today(result.price)) {
    const Outputs all(model, options.greeks);
    result.price = model.exercise_value();
    result.greeks = all.unpack(immediate_outputs(model, all));
    std::fill(combined.errors.begin() + 1, combined.errors.end(), 0);
  } else if (options.greeks.any()) {
    result.greeks = solver.outputs().unpack(combined.values);
    complete_greeks(solver, run, result);
  }
  for (std::size_t i = 0; i < result.greeks.correlation.size(); ++i) result.greeks.correlation[i][i] = 0;
  result.converged = result.error_estimate <= combined.targets[0];
  result.ending = result.converged ? Ending::converged : ending_of(combined.ending, run);
  add_warnings(solver, run, combined, result);
  result.seconds = run.seconds();
  if (hooks.memory_was_short != nullptr) *hooks.memory_was_short = run.memory_was_short();
  if (hooks.explanation != nullptr) *hooks.explanation = explanation_of(solver, combined);
  return result;
}

pde::Executor grid_worker(const Trade& trade, const Options& options) {
  const auto solver = std::make_shared<const GridSolver>(checked(trade, options), options);
  return [solver, executor = solver->executor(options)](std::span<const pde::GridTask> tasks,
                                                        const pde::KeepGoing& keep_going) {
    return executor(tasks, keep_going);
  };
}

std::optional<GridReport> solve_fixed_grid(const Trade& trade, const Options& options) {
  Run run(options);
  const GridSolver solver(checked(trade, options), {.order = options.order});
  if (solver.model().axes() == 0)
    throw InputError("vols", "nothing is random in this trade, so it needs no grid");
  const pde::GridTask task = fixed_task(solver, options, 1e-13 * solver.model().scale());
  return solver.report(task, options.threads, [&] { return run.keep_going(); });
}

StudyStart study_start(const Trade& trade, const Options& options) {
  const Model model(checked(trade, options), options.order);
  if (model.axes() == 0) return {};
  const int long_axes = model.problem.kinked_axes();
  // The smooth axes come strongest first; beyond a few, each would triple the grid for little.
  StudyStart start{std::vector<int>(model.axes()), long_axes, 8};
  std::fill_n(start.cells.begin(), std::min<Eigen::Index>(model.axes(), 5), 2);
  std::fill_n(start.cells.begin(), long_axes, long_axes > 2 ? 8 : 16);
  start.steps = std::max(start.steps, 6 * (static_cast<int>(model.problem.schedule.dates.size()) + 1));
  return start;
}

}  // namespace pricing

Result price(const Trade& trade, const Options& options) { return pricing::price(trade, options, {}); }

}  // namespace wicker
