#include "pde/march/stepper.hpp"

#include <algorithm>
#include <cmath>

#include "multigrid/cycle/parallel.hpp"
#include "pde/march/step_kernels.hpp"

namespace wicker::pde {
namespace {

using multigrid::Constraint;
using multigrid::Field;

constexpr int max_cycles = 60;

multigrid::Hierarchy make_hierarchy(const Problem& problem, const Grid& grid, std::span<const TimeStep> steps,
                                    const StepperOptions& options) {
  double identity = std::ranges::min(steps, {}, &TimeStep::identity).identity();
  if (problem.covariance) identity /= 4;  // Leaves levels for the times of high variance.
  return {grid.axes,
          identity,
          {.coarsening = {.partial_factor = 2, .smoother_suffices = 0.45},
           .pre_sweeps = 1,
           .post_sweeps = 1,
           .omega = 0,
           .transposed = options.adjoint,
           .constrained = true,
           .threads = options.threads}};
}

}  // namespace

Stepper::Stepper(const Problem& problem, const Grid& grid, std::span<const TimeStep> steps,
                 const StepperOptions& options)
    : problem_(problem),
      grid_(grid),
      options_(options),
      step_tolerance_(options.tolerance / static_cast<double>(steps.size())),
      hierarchy_(make_hierarchy(problem, grid, steps, options)),
      rates_(grid.layout.doubles()) {
  for (int k = 0; k < grid.layout.axes && !options.adjoint; ++k)
    level().stencil.set_importance(k, grid.masses[k]);
  later_covariance_ = covariance_ = std::vector<double>(grid.axes.size() * grid.axes.size());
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
    const double trend = rate_spacing_ > 0 ? 1 * std::min(spacing / rate_spacing_, 1.0) : 0;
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

// On nodes that spread out, a derivative is divided by the spread. Its square is linear in the variance, and
// the logarithmic mean makes a step's coefficient the exact average.
void Stepper::set_covariance(const TimeStep& step) {
  const int axes = grid_.layout.axes;
  problem_.covariance_at(grid_.active, step.from, later_covariance_);
  problem_.covariance_at(grid_.active, step.to, covariance_);
  std::array<double, multigrid::max_axes> spreads{};
  for (int k = 0; k < axes; ++k) {
    const double early = std::pow(grid_.spread(k, covariance_[k * axes + k]), 2);
    const double rise = grid_.axes[k].pull * (later_covariance_[k * axes + k] - covariance_[k * axes + k]);
    spreads[k] = std::sqrt(rise > 0 ? rise / std::log1p(rise / early) : early);
  }
  std::array<double, multigrid::max_axes> coefficients{};
  crossed_ = false;
  for (int k = 0; k < axes; ++k) {
    for (int l = 0; l < axes; ++l) {
      double& entry = covariance_[k * axes + l];
      entry = (later_covariance_[k * axes + l] - entry) / (step.length() * spreads[k] * spreads[l]);
      crossed_ = crossed_ || (l != k && std::abs(entry) > 1e-9);
    }
    coefficients[k] = std::max(covariance_[k * axes + k], 0.0) / 2;
  }
  hierarchy_.set_coefficients(coefficients);
}

StepReport Stepper::step(const TimeStep& step, Constraint constraint, std::vector<double>* history) {
  multigrid::Level& fine = level();
  if (problem_.covariance || grid_.spreads) set_covariance(step);
  hierarchy_.set_identity(step.identity());
  hierarchy_.set_constraint(constraint);
  advance_to(step, constraint == Constraint::obstacle);

  // A residual r moves the value by at most length x the importance-weighted norm of r. A cycle reports the
  // residual that its last sweep removed, and what is left is a share of that, larger when cycles are slow.
  StepReport report;
  for (double previous = INFINITY; report.cycles < max_cycles;) {
    if (crossed_) cross_terms_->renew(covariance_, fine.u, fine.rhs);
    const double change = hierarchy_.cycle() * step.length();
    if (++report.cycles > 1) contraction_ = change / previous;
    if (history != nullptr) history->push_back(hierarchy_.residual_norm());
    const double share = std::clamp(contraction_, 0.1, 0.8);
    report.error = 0.4 * change * share / (1 - share);
    const bool stalled = report.cycles > 4 && contraction_ > 0.98;
    if (!(report.error > step_tolerance_) || stalled) break;
    previous = change;
  }
  if (crossed_) cross_terms_->remove(fine.rhs);
  return report;
}

const Field& Stepper::absorb() {
  multigrid::Level& fine = level();
  if (crossed_) cross_terms_->renew(covariance_, fine.u, fine.rhs);
  hierarchy_.set_constraint(Constraint::none);
  hierarchy_.residual_norm();
  if (crossed_) cross_terms_->remove(fine.rhs);
  for (std::ptrdiff_t i = 0; i < fine.rhs.size(); ++i)
    fine.rhs[i] -= fine.field[i] == 0 ? fine.scratch[i] : 0;
  return fine.scratch;
}

}  // namespace wicker::pde
