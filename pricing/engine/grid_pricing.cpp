#include "pricing/engine/grid_pricing.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "pricing/contract/contract.hpp"
#include "pricing/engine/bounds.hpp"
#include "pricing/engine/deterministic.hpp"
#include "pricing/engine/fixed_grid.hpp"
#include "pricing/engine/null_space.hpp"

namespace wicker::pricing {
namespace {

/// A note's chances aim at an absolute error of this many tolerances, within these bounds.
constexpr double outlook_tolerances = 30;
constexpr double finest_outlook = 1e-4;
constexpr double coarsest_outlook = 1e-2;

void take_path(const GridSolver& solver, const PathValue& path, Result& result) {
  const Outputs& outputs = solver.outputs();
  std::vector<double> values(outputs.size());
  outputs.pack(path.sensitivities, outputs.wanted(), values);
  result.price = path.price;
  result.greeks = outputs.unpack(values);
  if (solver.model().trade.note) result.outlook = outlook_of(solver.model().trade, path.tallies);
}

// The truth lies within the bounds too, so moving the value onto them brings it no further away. Returns
// false if that shows the estimate to be wrong.
bool keep_within_bounds(const Model& model, pde::Combined& combined) {
  const auto [lower, upper] = bounds_of(model);
  double& value = combined.values[0];
  double& error = combined.errors[0];
  const double moved = std::abs(value - std::clamp(value, lower, upper));
  const bool holds = moved <= error + 1e-12 * model.scale;
  value = std::clamp(value, lower, upper);
  error = std::min(holds ? error : 2 * moved, std::max(value - lower, upper - value) + 1e-14 * model.scale);
  return holds;
}

// What is paid today is no part of the problem, but a delay of that payment is discounted.
void add_todays_payment(const Model& model, Greeks& greeks) {
  const double amount = model.today.cash * model.legs.discount(model.today.paid_at);
  if (greeks.rho) *greeks.rho -= model.today.paid_at * amount;
  if (greeks.theta && model.today.paid_at > 0) *greeks.theta += model.legs.discounting().slope(0) * amount;
}

void add_outlook(const GridSolver& solver, Run& run, Result& result) {
  const Model& model = solver.model();
  const double error =
      std::clamp(outlook_tolerances * run.options().tolerance, finest_outlook, coarsest_outlook);
  const pde::Combined counted = run.count(solver, error);
  if (counted.values.empty() || std::isinf(counted.errors[1])) {
    result.warnings.push_back("the note's chances are left out: " +
                              run.reason_for(run.ending_of(counted.ending)));
    return;
  }
  std::vector<double> tallies = model.today.tallies;
  for (std::size_t n = 0; n < tallies.size(); ++n) tallies[n] += counted.values[n + 1];
  result.outlook = outlook_of(model.trade, tallies);
  if (counted.errors[1] > error)
    result.warnings.push_back(
        fmt::format("the note's chances are resolved only to about {:.2g}", counted.errors[1]));
}

/// Whether the estimate leaves it open which way today's choice goes.
bool is_choice_open(const GridSolver& solver, const pde::Combined& combined) {
  const Model& model = solver.model();
  if (!model.today.choice || model.today.alternative() <= 0) return false;
  if (!solver.outputs().has_boundary_distance())
    return std::abs(combined.values[0] - model.alternative_today()) < combined.errors[0];
  return combined.errors[solver.outputs().groups().size() + 1] >
         std::abs(combined.values[solver.outputs().distance_index()]);
}

void warn_of_greeks(const GridSolver& solver, const Run& run, const pde::Combined& combined, Result& result) {
  const Outputs& outputs = solver.outputs();
  const pde::PerGroup targets = outputs.targets(combined.values, run.options().tolerance);
  const std::string reason = run.reason_for(run.ending_of(combined.ending));
  for (std::size_t g = 1; g <= outputs.groups().size(); ++g) {
    if (combined.errors[g] <= targets[g]) continue;
    const std::string_view name = outputs.groups()[g - 1].name;
    result.warnings.push_back(
        std::isinf(combined.errors[g])
            ? fmt::format("{} is not resolved: {}", name, reason)
            : fmt::format("{} is resolved only to about {:.2g}: {}", name, combined.errors[g], reason));
  }
  if (outputs.wanted().any() && is_choice_open(solver, combined)) {
    result.warnings.emplace_back(
        "the Greeks jump where ending the trade today becomes best, and the spots are too close to that to "
        "tell "
        "the side");
  }
}

void require_price(const pde::Combined& combined) {
  if (combined.ending == pde::Ending::out_of_memory &&
      (combined.values.empty() || std::isinf(combined.errors[0])))
    throw InputError("max_memory", "too little memory for the smallest grids of this trade");
  if (combined.values.empty() || !std::isfinite(combined.values[0]))
    throw InputError("vols", "the variance to maturity is too large for any grid to hold");
}

void combine_grids(const GridSolver& solver, Run& run, const Hooks& hooks, Result& result) {
  const Model& model = solver.model();
  const Options& options = run.options();
  const pde::Executor executor = hooks.executor ? hooks.executor : solver.executor(options);
  pde::Combined combined = options.grid.empty() ? run.combine(solver, options.tolerance, executor)
                                                : solve_on_fixed_grid(solver, run, executor);
  require_price(combined);
  if (!keep_within_bounds(model, combined) && options.grid.empty() && run.keep_going()) {
    pde::Combined tighter = run.combine(solver, options.tolerance / 4, executor);
    if (!tighter.values.empty() && keep_within_bounds(model, tighter)) combined = std::move(tighter);
  }
  result.error_estimate = combined.errors[0];
  const double target = solver.outputs().targets(combined.values, options.tolerance)[0];
  const bool left_fixed_grid = !options.grid.empty() && combined.ending == pde::Ending::interrupted;
  result.converged = result.error_estimate <= target && !left_fixed_grid;
  if (!result.converged) {
    result.ending = run.ending_of(combined.ending);
    const bool is_wall = result.ending == Ending::finest_grid && solver.is_wall_too_coarse();
    result.warnings.push_back(
        "the tolerance was not reached: " +
        (is_wall ? "a daily barrier on so many factors is priced as a shifted continuous one"
                 : run.reason_for(result.ending)));
  }

  if (solver.outputs().ends_today(combined.values)) {
    take_path(solver, value_if_ended_today(model), result);
  } else {
    result.greeks = solver.outputs().unpack(combined.values);
    add_todays_payment(model, result.greeks);
    probe_null_space(solver, run, result);
    if (model.trade.note && hooks.wants_outlook) add_outlook(solver, run, result);
  }
  result.price = model.price(combined.values[0]);
  warn_of_greeks(solver, run, combined, result);
  for (const pde::SolvedGrid& grid :
       hooks.explanation != nullptr ? std::span(combined.grids) : std::span<pde::SolvedGrid>()) {
    hooks.explanation->grids.push_back(solver.describe(grid.task, grid.outcome));
    hooks.explanation->grids.back().coefficient = grid.coefficient;
  }
}

}  // namespace

Result price_on_grids(const GridSolver& solver, Run& run, const Hooks& hooks) {
  const Model& model = solver.model();
  Result result{.warnings = model.trade.warnings, .surface_fits = model.trade.surface_fits};
  if (hooks.explanation != nullptr) {
    *hooks.explanation = {};
    for (const auto& row : model.factors.loadings.rowwise())
      hooks.explanation->loadings.emplace_back(row.begin(), row.end());
  }
  if (const auto axes = static_cast<std::size_t>(model.axes()); run.options().grid.size() > axes) {
    result.warnings.push_back(
        fmt::format("the trade has {} independent factor{}, so the grid's other axes are not used", axes,
                    axes == 1 ? "" : "s"));
  }
  if (model.axes() > 0) {
    combine_grids(solver, run, hooks, result);
  } else {
    take_path(solver, value_on_forward_path(model), result);
    // The best time to exercise, and that of a hit, come from a search.
    const double error = model.contract.obstacle || model.contract.wall ? 5e-11 : 1e-14;
    result.error_estimate = error * std::max(model.scale, std::abs(result.price));
    result.converged = true;
  }
  for (std::size_t i = 0; i < result.greeks.correlation.size(); ++i) result.greeks.correlation[i][i] = 0;
  return result;
}

}  // namespace wicker::pricing
