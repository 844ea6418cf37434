#include "pricing/engine/grid_solver.hpp"

#include <algorithm>

#include "multigrid/cycle/parallel.hpp"
#include "pde/combination/scouting.hpp"
#include "pde/fitted.hpp"
#include "pde/threaded_executor.hpp"
#include "pricing/greeks/grid_sensitivities.hpp"

namespace wicker::pricing {
namespace {

/// A bump is some hundredths of the scale on which the value changes, and the Greeks aim at some thousandths.
constexpr double bump_tightening = 30;

std::optional<pde::GridOutcome> march(const Model& model, const pde::Problem& problem, const pde::Grid& grid,
                                      const pde::GridTask& task, const pde::MarchOptions& options) {
  GridUnderlying underlying(model, grid);
  return pde::March(problem, grid, underlying, task, options).run();
}

/// The problem without anything before its last date. It starts freely, since the covariance is then the
/// identity.
pde::Problem last_date_of(const pde::Problem& problem) {
  if (problem.kinked_axes() == std::ssize(problem.axes)) return {};
  pde::Problem last{
      .axes = problem.axes,
      .timeline = {std::vector<double>(problem.timeline.weights.size(), 1), {problem.timeline.dates.back()}},
      .order = problem.order,
      .accuracy = problem.accuracy};
  last.periods = pde::plan_periods(last);
  return last;
}

/// The coarsest grid worth solving, with a loose tolerance.
pde::GridTask rough_task(const Model& model, double tolerance) {
  const pde::Regularity regularity = pde::regularity_of(model.problem, false);
  pde::GridTask task = pde::kinked_task(regularity, pde::coarsest_cells(regularity, tolerance), 5, 1);
  task.iteration_tolerance = model.problem.accuracy * model.scale;
  return task;
}

// Only in the money can a free boundary be near the spots. One rough grid tells how near. Nothing can stop
// its march, so where that would be long or large, the boundary is taken to be near for the Greeks, and far
// for the price.
void look_for_boundary(Model& model, double max_bytes) {
  const std::optional<pde::Obstacle>& obstacle = model.problem.timeline.obstacle;
  if (model.axes() == 0 || !obstacle) return;
  const pde::Affine& reward = obstacle->alternative;
  if (reward.cash + reward.slope * model.today.underlying <= 0) return;
  const pde::GridTask task = rough_task(model, 1e-4);
  if (task.cost() > pde::always_finished || pde::march_bytes(model.problem, task, false) > max_bytes)
    return pde::focus_on_boundary(model.problem, model.problem.damps_boundary ? 0 : INFINITY);
  const pde::Grid grid(model.problem, task);
  GridUnderlying underlying(model, grid);
  const pde::MarchOptions options;
  pde::March rough(model.problem, grid, underlying, task, options);
  if (rough.run()) pde::focus_on_boundary(model.problem, rough.boundary_distance().value_or(0));
}

struct ShiftEffect {
  double value;
  double error;
};

// What the shift of a wall leaves of the difference from daily dates is smaller than the shift's own effect
// by the square root of a day's share of the time.
ShiftEffect shift_effect(const Model& model, double tolerance) {
  const pde::Problem& shifted = model.problem;
  pde::Problem in_place = shifted;
  double spacing = 0;
  if (in_place.timeline.wall) std::swap(spacing, in_place.timeline.wall->spacing);
  const pde::GridTask task = rough_task(model, tolerance);
  const pde::Grid grid(shifted, task.cells);
  const auto value = [&](const pde::Problem& problem) {
    return march(model, problem, grid, task, {}).value_or(pde::GridOutcome{{0}}).values[0];
  };
  const double with_shift = value(shifted);
  const double drops = std::min(static_cast<double>(ex_dates_of(model.trade).size()), 2.0);
  return {with_shift, (pde::fitted::daily_wall_error + drops * pde::fitted::daily_wall_error_per_jump) *
                          std::abs(with_shift - value(in_place)) * std::sqrt(spacing / model.trade.maturity)};
}

}  // namespace

GridSolver::GridSolver(CheckedTrade trade, const Options& options, pde::SolverChoice choice)
    : model_(make_model(std::move(trade), options)),
      outputs_(*model_, options.greeks),
      by_adjoint_(adjoint_greeks(*model_, options.greeks)),
      bumps_(model_->axes() > 0 ? plan_bumps(*model_, outputs_) : std::vector<Bump>()),
      last_date_(last_date_of(model_->problem)),
      choice_(choice) {}

// Two kinked axes can still afford every date of a daily barrier where the tolerance calls for that.
std::unique_ptr<const Model> GridSolver::make_model(CheckedTrade trade, const Options& options) {
  ModelOptions terms{options.order, options.tolerance, options.greeks.any()};
  const auto model_of = [&](CheckedTrade checked) {
    auto model = std::make_unique<Model>(std::move(checked), terms);
    // A fixed grid takes no more steps than were asked for, unless the Greeks need them.
    if (terms.for_greeks || options.grid.empty())
      look_for_boundary(*model, static_cast<double>(options.max_memory));
    return model;
  };
  std::unique_ptr<const Model> model = model_of(std::move(trade));
  const std::optional<pde::Wall>& wall = model->problem.timeline.wall;
  if (model->axes() == 0 || !wall || wall->spacing == 0) return model;
  const ShiftEffect effect = shift_effect(*model, options.tolerance);
  const double target = options.tolerance * std::max(std::abs(effect.value), 0.01 * model->scale);
  terms.keeps_daily_dates = model->axes() <= 2 && effect.error > target / 2;
  if (terms.keeps_daily_dates) return model_of(model->trade);
  wall_error_ = effect.error;
  is_wall_too_coarse_ = effect.error > 0.7 * target;
  return model;
}

pde::Regularity GridSolver::regularity() const {
  pde::Regularity regularity = pde::regularity_of(model_->problem, by_adjoint_.any());
  if (bumps_.empty()) return regularity;
  // The bumps may need steps where the trade itself takes lines.
  const pde::Regularity bumped = pde::regularity_of(bumps_[0].model->problem, false);
  if (regularity.time == pde::Regularity::Time::needs_no_steps) regularity.time = bumped.time;
  regularity.passes = [own = regularity.passes, other = bumped.passes,
                       others = static_cast<double>(bumps_.size())](int steps, int factor) {
    return own(steps, factor) + others * other(steps, factor);
  };
  return regularity;
}

pde::Executor GridSolver::executor(const Options& options) const {
  if (model_->axes() == 0) return {};
  return pde::threaded_executor(
      std::bind_front(&GridSolver::solve, this),
      {options.threads, static_cast<double>(options.max_memory), regularity().bytes});
}

pde::Executor GridSolver::tally_executor(const Options& options) const {
  return pde::threaded_executor(std::bind_front(&GridSolver::count, this),
                                {options.threads, static_cast<double>(options.max_memory),
                                 pde::regularity_of(model_->problem, true).bytes});
}

pde::MarchOptions GridSolver::march_options(int threads, bool for_adjoint, pde::KeepGoing keep_going) const {
  return {
      .threads = threads, .for_adjoint = for_adjoint, .solver = choice_, .keep_going = std::move(keep_going)};
}

std::optional<pde::GridOutcome> GridSolver::solve(const pde::GridTask& task, int threads,
                                                  const pde::KeepGoing& keep_going) const {
  const pde::Grid grid(model_->problem, task);
  pde::GridTask tighter = task;
  tighter.iteration_tolerance /= bump_tightening;
  std::optional<pde::GridOutcome> outcome;
  {
    GridUnderlying underlying(*model_, grid);
    const pde::MarchOptions options = march_options(threads, by_adjoint_.any(), keep_going);
    // Beside a boundary the Greeks hang on the small excess of the value over the payoff.
    pde::March recorded(model_->problem, grid, underlying, outputs_.has_boundary_distance() ? tighter : task,
                        options);
    outcome = recorded.run();
    if (!outcome || !outputs_.wanted().any()) return outcome;
    outcome->values.resize(outputs_.size());
    if (outputs_.has_boundary_distance())
      outcome->values[outputs_.distance_index()] = recorded.boundary_distance().value_or(0);
    if (by_adjoint_.any()) {
      // The Greeks' targets are looser than the price's, and the whole mass stands for the scale.
      const double tolerance =
          3 * std::min(task.iteration_tolerance / model_->scale, model_->problem.accuracy / 3);
      const std::optional<Sensitivities> sums = grid_sensitivities(
          {*model_, grid, underlying, recorded, outcome->values[0], tolerance}, by_adjoint_);
      if (!sums) return std::nullopt;
      outputs_.pack(*sums, by_adjoint_, outcome->values);
    }
  }
  for (const Bump& bump : bumps_) {
    const std::optional<pde::GridOutcome> bumped =
        march(*bump.model, bump.model->problem, grid, tighter, march_options(threads, false, keep_going));
    if (!bumped) return std::nullopt;
    for (const Bump::Term& term : bump.terms) outcome->values[term.output] += term.weight * bumped->values[0];
  }
  return outcome;
}

std::optional<pde::GridOutcome> GridSolver::count(const pde::GridTask& task, int threads,
                                                  const pde::KeepGoing& keep_going) const {
  const pde::Grid grid(model_->problem, task);
  GridUnderlying underlying(*model_, grid);
  const pde::MarchOptions options = march_options(threads, true, keep_going);
  pde::March recorded(model_->problem, grid, underlying, task, options);
  std::optional<pde::GridOutcome> outcome = recorded.run();
  pde::Findings findings;
  if (!outcome || !recorded.run_adjoint(std::nullopt, task.iteration_tolerance / model_->scale, findings))
    return std::nullopt;
  outcome->values.insert(outcome->values.end(), findings.tallies.begin(), findings.tallies.end());
  return outcome;
}

double GridSolver::preview(std::span<const int> cells) const {
  const pde::GridTask task{.cells = {cells.begin(), cells.end()}};
  return march(*model_, last_date_, pde::Grid(last_date_, cells), task, {})
      .value_or(pde::GridOutcome{{0}})
      .values[0];
}

GridReport GridSolver::describe(const pde::GridTask& task, const pde::GridOutcome& outcome) const {
  const pde::Problem& problem = model_->problem;
  const pde::Grid grid(problem, task);
  const std::vector<pde::TimeStep> steps = pde::time_steps(problem, grid, task.steps, task.step_factor);
  GridReport report{.cells = task.cells,
                    .unknowns = static_cast<double>(grid.layout.unknowns()),
                    .mesh_width = grid.mesh_width(),
                    .steps = static_cast<int>(std::ranges::count(steps, false, &pde::TimeStep::continues)),
                    .price = model_->price(outcome.values[0]),
                    .cycles_per_step = 1.0 * outcome.cycles / std::max(outcome.steps, 1),
                    .levels = {},
                    .residuals = {}};
  for (const pde::LevelTrace& level : outcome.levels) report.levels.push_back({level.cells, level.omega});
  return report;
}

std::optional<GridReport> GridSolver::report(const pde::GridTask& task, int threads,
                                             const pde::KeepGoing& keep_going) const {
  const pde::Grid grid(model_->problem, task);
  GridUnderlying underlying(*model_, grid);
  const pde::MarchOptions options{.threads = threads > 0 ? threads : multigrid::default_threads(),
                                  .with_residuals = true,
                                  .keep_going = keep_going};
  pde::March whole(model_->problem, grid, underlying, task, options);
  const std::optional<pde::GridOutcome> outcome = whole.run();
  if (!outcome) return std::nullopt;
  GridReport result = describe(task, *outcome);
  result.residuals = whole.residuals();
  return result;
}

}  // namespace wicker::pricing
