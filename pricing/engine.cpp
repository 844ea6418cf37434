// A trade's way down and its result's way up: validate, choose the method, price, and report.
#include "pricing/engine.hpp"

#include <algorithm>

#include "pricing/engine/fixed_grid.hpp"
#include "pricing/engine/grid_pricing.hpp"
#include "pricing/engine/method.hpp"
#include "pricing/simulation/simulation.hpp"
#include "pricing/trade/correlation.hpp"

namespace wicker {
namespace pricing {
namespace {

/// Under a smile, the simulation is the quicker on more factors than this.
constexpr std::size_t quick_smile_factors = 4;

CheckedTrade checked(const Trade& trade, const Options& options) {
  check_options(options);
  return check_trade(trade, options.repair_correlation);
}

CheckedTrade checked_for_grids(const Trade& trade, const Options& options) {
  CheckedTrade result = checked(trade, options);
  if (const std::optional<InputError> hindrance = hindrance_to_grids(result)) throw InputError(*hindrance);
  return result;
}

Result simulate_in(const CheckedTrade& trade, Run& run, const Hooks& hooks, const std::string& why) {
  if (hooks.explanation != nullptr) *hooks.explanation = {};
  Result result = simulate(trade, run.options(), [&](const Progress& progress) {
    run.set_progress(progress);
    return run.keep_going();
  });
  if (result.ending == Ending::time_limit && run.cancelled()) result.ending = Ending::cancelled;
  if (!why.empty()) result.warnings.push_back("priced by simulation: " + why);
  return result;
}

Result price_checked(CheckedTrade trade, Run& run, const Hooks& hooks) {
  const Options& options = run.options();
  if (options.method == Method::simulation) return simulate_in(trade, run, hooks, {});
  const auto may_simulate = [&](const CheckedTrade& which) {
    return !options.method && options.grid.empty() && !has_choice(which);
  };
  if (const std::optional<InputError> hindrance = hindrance_to_grids(trade)) {
    if (may_simulate(trade)) return simulate_in(trade, run, hooks, hindrance->cause());
    throw InputError(hindrance->field(),
                     hindrance->cause() +
                         (has_choice(trade) ? ", and the simulation takes no early exercise or call" : ""));
  }
  if (has_smile(trade) && independent_factors(trade) > quick_smile_factors && may_simulate(trade))
    return simulate_in(trade, run, hooks, "it is quicker than a grid on so many factors under a smile");

  const GridSolver solver(std::move(trade), options, hooks.solver);
  if (solver.is_wall_too_coarse() && may_simulate(solver.model().trade))
    return simulate_in(solver.model().trade, run, hooks,
                       "no grid on so many factors follows a daily barrier this closely");
  return price_on_grids(solver, run, hooks);
}

}  // namespace

Result price(const Trade& trade, const Options& options, const Hooks& hooks) {
  Run run(options);
  Result result = price_checked(checked(trade, options), run, hooks);
  result.seconds = run.seconds();
  if (hooks.memory_was_short != nullptr) *hooks.memory_was_short = run.memory_was_short();
  return result;
}

pde::Executor grid_worker(const Trade& trade, const Options& options) {
  const auto solver = std::make_shared<const GridSolver>(checked_for_grids(trade, options), options);
  return [solver, executor = solver->executor(options)](std::span<const pde::GridTask> tasks,
                                                        const pde::KeepGoing& keep_going) {
    return executor(tasks, keep_going);
  };
}

std::optional<GridReport> solve_fixed_grid(const Trade& trade, const Options& options) {
  Run run(options);
  const GridSolver solver(checked_for_grids(trade, options),
                          {.tolerance = options.tolerance, .grid = options.grid, .order = options.order});
  if (solver.model().axes() == 0)
    throw InputError("vols", "nothing is random in this trade, so it needs no grid");
  const pde::GridTask task = fixed_task(solver, options, 1e-13 * solver.model().scale);
  return solver.report(task, options.threads, [&] { return run.keep_going(); });
}

StudyStart study_start(const Trade& trade, const Options& options) {
  CheckedTrade terms = checked(trade, options);
  if (hindrance_to_grids(terms)) return {};
  const Model model(std::move(terms), {options.order, options.tolerance});
  if (model.axes() == 0) return {};
  const int kinked = model.problem.kinked_axes();
  // The smooth axes come strongest first; beyond a few, each would triple the grid for little.
  StudyStart start{std::vector<int>(model.axes()), kinked, 8};
  std::fill_n(start.cells.begin(),
              model.problem.drifts ? model.axes() : std::min<Eigen::Index>(model.axes(), 5), 2);
  std::fill_n(start.cells.begin(), kinked, kinked > 2 ? 8 : 16);
  start.steps = std::max(start.steps, 6 * static_cast<int>(model.problem.timeline.dates.size()));
  return start;
}

}  // namespace pricing

Result price(const Trade& trade, const Options& options) { return pricing::price(trade, options, {}); }

}  // namespace wicker
