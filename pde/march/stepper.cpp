#include "pde/march/stepper.hpp"

#include <algorithm>
#include <cmath>

#include "multigrid/cycle/parallel.hpp"
#include "pde/march/step_kernels.hpp"

namespace wicker::pde {
namespace {

using multigrid::Constraint;
using multigrid::Field;

constexpr int max_cycles = 500;

multigrid::Hierarchy make_hierarchy(const Problem& problem, const Grid& grid, std::span<const TimeStep> steps,
                                    const StepperOptions& options) {
  double identity = std::ranges::min(steps, {}, &TimeStep::identity).identity();
  if (problem.covariance) identity /= 4;  // Leaves levels for the times of high variance.
  // The table knows nothing of lagged cross terms, and over-relaxing them can diverge.
  const bool lagged = problem.covariance && grid.axes.size() > 1;
  // A sweep costs under a quarter of a cycle. A free boundary moves only a cell a sweep, and needs coarse
  // grids sooner.
  const double suffices = lagged ? 0.45 : (problem.schedule.window ? 0.22 : 0.1);
  const SolverChoice choice = problem.solver;
  return {grid.axes,
          identity,
          {.coarsening = {.smoother_suffices = choice == SolverChoice::smoother_only ? 0 : suffices,
                          .all_axes = choice == SolverChoice::full_coarsening},
           .omega = choice == SolverChoice::unit_omega || lagged ? 1.0 : 0.0,
           .transposed = options.adjoint,
           .constrained = true,
           .threads = options.threads}};
}

}  // namespace

Stepper::Stepper(const Problem& problem, const Grid& grid, std::span<const TimeStep> steps,
                 const StepperOptions& options)
    : grid_(grid),
      diffusion_(problem, grid, options.adjoint),
      options_(options),
      step_tolerance_(options.tolerance / static_cast<double>(steps.size())),
      hierarchy_(make_hierarchy(problem, grid, steps, options)),
      rates_(grid.layout.doubles()) {
  for (int k = 0; k < grid.layout.axes && !options.adjoint; ++k)
    level().stencil.set_importance(k, grid.masses[k]);
  if (problem.covariance && grid.axes.size() > 1) cross_terms_.emplace(grid, options.adjoint);
}

Field& Stepper::values() {
  if (last_) advance_to({.from = 0, .to = 0}, false);
  return level().u;
}

// The guess extrapolates the slopes of the last two steps. A step of no length leaves u itself.
void Stepper::advance_to(const TimeStep& step, bool obstacle) {
  multigrid::Level& fine = level();
  const double reach = step.theta * step.length();
  Advance pass{.identity = reach > 0 ? 1 / reach : 0,
               .theta = step.theta,
               .v = fine.u.data(),
               .rhs = fine.rhs.data(),
               .history = rates_.data(),
               .bound = obstacle ? fine.field.data() : nullptr};
  double spacing = 0;
  if (last_) {
    spacing = (last_->length() + step.length()) / 2;
    const double trend = rate_spacing_ > 0 ? std::min(spacing / rate_spacing_, 1.0) : 0;
    pass.old_identity = last_->identity();
    pass.overshoot = (1 - last_->theta) * last_->length();
    pass.from_rate = reach * (1 + trend);
    pass.from_history = -reach * trend;
  }
  const std::ptrdiff_t length = fine.layout().line_length();
  multigrid::for_lines(fine.layout(), options_.threads, [&](multigrid::LineRange lines, int /*thread*/) {
    advance(pass, lines.first * length, lines.last * length);
  });
  rate_spacing_ = spacing;
  last_ = reach > 0 ? std::optional(step) : std::nullopt;
}

StepReport Stepper::step(const TimeStep& step, Constraint constraint, std::vector<double>* history) {
  multigrid::Level& fine = level();
  if (diffusion_.varies()) {
    diffusion_.set_step(step);
    hierarchy_.set_coefficients(diffusion_.coefficients());
    for (int k = 0; k < grid_.layout.axes; ++k) {
      if (grid_.spreads(k)) hierarchy_.set_polynomial_term(k, diffusion_.spreading_term(k));
    }
  }
  hierarchy_.set_identity(step.identity());
  hierarchy_.set_constraint(constraint);
  advance_to(step, constraint == Constraint::obstacle);

  // A residual r moves the value by at most length x the importance-weighted norm of r. A cycle reports the
  // residual that its last sweep removed, and what is left is a share of that, larger when cycles are slow.
  StepReport report;
  // Lagged cross terms make the changes fall unevenly.
  const int patience = diffusion_.has_cross_terms() ? 12 : 0;
  double least = INFINITY;
  int cycle_of_least = 0;
  for (double previous = INFINITY; report.cycles < max_cycles;) {
    if (diffusion_.has_cross_terms()) cross_terms_->renew(diffusion_.covariance(), fine.u, fine.rhs);
    const double change = hierarchy_.cycle() * step.length();
    if (++report.cycles > 1) contraction_ = change / previous;
    if (history != nullptr) history->push_back(hierarchy_.residual_norm());
    const double share = std::clamp(contraction_, 0.1, 0.8);
    report.error = 0.4 * change * share / (1 - share);
    if (change < 0.98 * least) {
      least = change;
      cycle_of_least = report.cycles;
    }
    const bool stalled = report.cycles > 4 && report.cycles - cycle_of_least > patience;
    if (!(report.error > step_tolerance_) || stalled) break;
    previous = change;
  }
  if (diffusion_.has_cross_terms()) cross_terms_->remove(fine.rhs);
  return report;
}

const Field& Stepper::absorb() {
  multigrid::Level& fine = level();
  if (diffusion_.has_cross_terms()) cross_terms_->renew(diffusion_.covariance(), fine.u, fine.rhs);
  hierarchy_.set_constraint(Constraint::none);
  hierarchy_.residual_norm();
  if (diffusion_.has_cross_terms()) cross_terms_->remove(fine.rhs);
  for (std::ptrdiff_t i = 0; i < fine.rhs.size(); ++i)
    fine.rhs[i] -= fine.field[i] == 0 ? fine.scratch[i] : 0;
  return fine.scratch;
}

}  // namespace wicker::pde
