#include "pde/march/stepper.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "pde/march/step_kernels.hpp"

namespace wicker::pde {
namespace {

using multigrid::Constraint;

constexpr int max_cycles = 500;

/// The smallest identity term of the steps, if the coefficients of the axes stayed as the grid has them.
double least_identity(const Stage& stage, std::span<const TimeStep> steps) {
  const Problem& problem = stage.problem;
  double least = INFINITY;
  const Period* period = nullptr;
  double pace = 1;
  for (const TimeStep& step : steps) {
    if (step.period != std::exchange(period, step.period)) {
      pace = (problem.variance_at(0, period->from) - problem.variance_at(0, period->to)) /
             (problem.variance_at(0, period->zoom_time) * (period->from - period->to));
    }
    least = std::min(least, step.identity() / std::max(pace, 1e-9));
  }
  return problem.turns ? least / 4 : least;  // Other axes may be faster than the first.
}

multigrid::Hierarchy make_hierarchy(const Stage& stage, std::span<const TimeStep> steps,
                                    const StepperOptions& options) {
  const Timeline& timeline = stage.problem.timeline;
  // The table knows nothing of lagged cross terms, and over-relaxing them can diverge.
  const bool crosses = stage.problem.turns && stage.grid.axes.size() > 1;
  // A sweep costs under a quarter of a cycle. A free boundary moves only a cell a sweep, and needs coarse
  // grids sooner.
  const double suffices = crosses ? 0.45 : (timeline.obstacle || stage.problem.drifts ? 0.22 : 0.1);
  const SolverChoice choice = options.solver;
  return {stage.grid.axes,
          least_identity(stage, steps),
          {.coarsening = {.smoother_suffices = choice == SolverChoice::smoother_only ? 0 : suffices,
                          .all_axes = choice == SolverChoice::full_coarsening},
           .omega = choice == SolverChoice::unit_omega || crosses ? 1.0 : 0.0,
           .transposed = options.adjoint,
           .constrained = timeline.obstacle || timeline.wall,
           .threads = stage.threads}};
}

/// The bound on v at the ends of some ties, before they raise it.
class TiedBounds {
 public:
  TiedBounds(std::span<const Tie> ties, multigrid::Level& level) : ties_(ties), level_(level) {
    for (const Tie& tie : ties) bounds_.emplace_back(level.field[tie.at], level.field[tie.behind]);
  }

  void raise() {
    for (std::size_t n = 0; n < ties_.size(); ++n) {
      if (is_pinned(ties_[n].at) || is_pinned(ties_[n].behind)) continue;
      const auto [own, behind] = bounds_[n];
      level_.field[ties_[n].at] = own + ties_[n].ratio * std::max(level_.u[ties_[n].behind] - behind, 0.0);
    }
  }

 private:
  [[nodiscard]] bool is_pinned(std::ptrdiff_t at) const {
    return level_.constraint == Constraint::pinned && std::isinf(level_.stiffness[at]);
  }

  std::span<const Tie> ties_;
  multigrid::Level& level_;
  std::vector<std::pair<double, double>> bounds_;
};

}  // namespace

Stepper::Stepper(Stage& stage, std::span<const TimeStep> steps, Fields& fields, const StepperOptions& options)
    : stage_(stage),
      fields_(fields),
      diffusion_(stage.problem, stage.grid, options.adjoint),
      step_tolerance_(options.tolerance / static_cast<double>(steps.size())),
      hierarchy_(make_hierarchy(stage, steps, options)),
      tracks_(fields.size()) {
  const Problem& problem = stage.problem;
  for (int k = 0; k < stage.grid.layout.axes && !options.adjoint; ++k)
    level().stencil.set_importance(k, stage.grid.masses[k]);
  if (problem.timeline.wall || (problem.timeline.obstacle && options.adjoint))
    level().stiffness = stage.take();
  if (problem.drifts || (problem.turns && stage.grid.axes.size() > 1))
    lagged_.emplace(stage, diffusion_, options.adjoint);
  // The level borrows these from the field that is loaded.
  stage.give_back(std::move(level().u));
  stage.give_back(std::move(level().rhs));
}

void Stepper::set_step(const TimeStep& step) {
  step_ = step;
  diffusion_.set_step(step);
  hierarchy_.set_coefficients(diffusion_.coefficients());
  for (int k = 0; k < stage_.grid.layout.axes; ++k) {
    if (stage_.grid.spreads(k)) hierarchy_.set_polynomial_term(k, diffusion_.spreading_term(k));
  }
  hierarchy_.set_identity(step.identity());
  if (lagged_) lagged_->set_step(step);
}

// The guess extrapolates the slopes of the last two steps. A step of no length leaves u itself.
void Stepper::advance_to(const TimeStep& step, Track& track, Field& v, double* bound) const {
  const double reach = step.theta * step.length();
  Advance pass{.identity = reach > 0 ? 1 / reach : 0,
               .theta = step.theta,
               .v = v.data(),
               .rhs = track.rhs.data(),
               .history = track.rates.data(),
               .bound = bound};
  double spacing = 0;
  if (const std::optional<TimeStep>& last = track.last) {
    spacing = (last->length() + step.length()) / 2;
    const double trend = track.rate_spacing > 0 ? std::min(spacing / track.rate_spacing, 1.0) : 0;
    pass.old_identity = last->identity();
    pass.overshoot = (1 - last->theta) * last->length();
    pass.from_rate = reach * (1 + trend);
    pass.from_history = -reach * trend;
  }
  stage_.for_doubles([&](Doubles span) { advance(pass, span.first, span.last); });
  track.rate_spacing = spacing;
  track.last = reach > 0 ? std::optional(step) : std::nullopt;
}

void Stepper::load(int field, bool obstacle) {
  loaded_ = field;
  Track& track = tracks_[field];
  for (Field* needed : {&fields_[field], &track.rhs, &track.rates}) {
    if (!is_zero(*needed)) continue;
    *needed = stage_.take();
    needed->fill(0);
  }
  advance_to(step_, track, fields_[field], obstacle ? level().field.data() : nullptr);
  level().u = std::move(fields_[field]);
  level().rhs = std::move(track.rhs);
}

void Stepper::unload() {
  fields_[loaded_] = std::move(level().u);
  tracks_[loaded_].rhs = std::move(level().rhs);
}

void Stepper::settle() {
  for (std::size_t f = 0; f < tracks_.size(); ++f) {
    if (tracks_[f].last) advance_to({}, tracks_[f], fields_[f], nullptr);
  }
}

void Stepper::renew_rhs(const Field& plain, const Field* source) {
  const Product sum{level().rhs.data(), source != nullptr ? source->data() : nullptr, 1, plain.data()};
  stage_.for_doubles([&](Doubles span) { stage_.kernels.multiply(sum, span); });
  if (lagged_ && lagged_->any()) lagged_->add(level().u, level().rhs);
}

// A residual r moves the value by at most length x the importance-weighted norm of r. A cycle reports the
// residual that its last sweep removed, and what is left is a share of that, larger when cycles are slow.
StepReport Stepper::solve(const Solve& solve) {
  const bool lags = lagged_ && lagged_->any();
  Field plain;  // The right-hand side, while the level's holds further terms.
  if (lags || solve.source != nullptr) plain = std::exchange(level().rhs, stage_.take());
  hierarchy_.set_constraint(solve.constraint);
  double& contraction = tracks_[loaded_].contraction;
  StepReport report;
  TiedBounds tied(solve.ties, level());
  // Changes fall unevenly under over-relaxation, and more so with lagged terms, ties or pinned nodes.
  const int patience = lags || !solve.ties.empty() || solve.constraint == Constraint::pinned ? 12 : 3;
  double least = INFINITY;
  int cycle_of_least = 0;
  for (double previous = INFINITY; report.cycles < max_cycles;) {
    if (lags || (report.cycles == 0 && solve.source != nullptr)) renew_rhs(plain, solve.source);
    tied.raise();
    const double change = hierarchy_.cycle() * step_.length();
    if (++report.cycles > 1) contraction = change / previous;
    if (solve.residuals != nullptr) solve.residuals->push_back(hierarchy_.residual_norm());
    const double share = std::clamp(contraction, 0.1, 0.8);
    report.error = 0.4 * change * share / (1 - share);
    if (change < 0.98 * least) {
      least = change;
      cycle_of_least = report.cycles;
    }
    const bool stalled = report.cycles > 4 && report.cycles - cycle_of_least > patience;
    if (!(report.error > step_tolerance_) || stalled) break;
    previous = change;
  }
  if (solve.absorbed != nullptr) {
    if (lags) renew_rhs(plain, solve.source);
    hierarchy_.set_constraint(Constraint::none);
    hierarchy_.residual_norm();
    std::swap(*solve.absorbed, level().scratch);
  }
  if (!is_zero(plain)) stage_.give_back(std::exchange(level().rhs, std::move(plain)));
  return report;
}

// The residual is rhs - identity x in + L in, and `in` serves as a right-hand side that is 0 at those nodes.
void Stepper::couple(const Field& in, Field& out) {
  const multigrid::Equation equation{level().stencil, in.data()};
  const multigrid::Layout& layout = stage_.grid.layout;
  multigrid::for_lines(layout, stage_.threads, [&](multigrid::LineRange lines, int /*thread*/) {
    multigrid::vector_kernels().residual(equation, in.data(), &out[lines.first * layout.line_length()],
                                         lines);
  });
  if (lagged_ && lagged_->any()) lagged_->add(in, out);
}

}  // namespace wicker::pde
