#include "multigrid/cycle/hierarchy.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "multigrid/cycle/parallel.hpp"

namespace wicker::multigrid {
namespace {

/// Enough sweeps on a last level that the smoother cannot solve at once: one per cell of its longest axis.
int sweeps_to_solve(const Level& level) {
  // One point between mirrors, with no identity term, has no equation.
  const auto is_point = [](const Axis& axis) { return axis.cells() == 0; };
  if (level.stencil.identity == 0 && std::ranges::all_of(level.plan.axes, is_point)) return 0;
  const MultiIndex& sizes = level.layout().sizes;
  const int longest = *std::max_element(sizes.begin(), sizes.end());
  return longest == 1 ? 1 : 2 * longest;
}

}  // namespace

Hierarchy::Hierarchy(std::vector<Axis> axes, double identity, const HierarchyOptions& options)
    : options_(options) {
  std::vector<PlannedLevel> plan = plan_levels(std::move(axes), identity, options.coarsening);
  levels_.reserve(plan.size());
  for (PlannedLevel& level : plan)
    levels_.emplace_back(std::move(level), options.transposed, options.constrained);
  for (Level& level : levels_) level.cycle_index = options.cycle_index;
  finest().scratch = Field(finest().layout().doubles());
  // A level's scratch has room for the next one's scratch and, mostly, for the right-hand side of the one
  // after.
  for (std::size_t k = 2; k < levels_.size() && is_large(levels_[k].layout()); ++k) {
    if (levels_[k - 1].u.size() + levels_[k].u.size() <= levels_[k - 2].u.size()) levels_[k].rhs = {};
  }
  workspace_ = Workspace(finest().layout(), options.threads);
  set_identity(identity);
}

void Hierarchy::set_identity(double identity) {
  const int sweeps = options_.pre_sweeps + options_.post_sweeps;
  for (depth_ = 1;; ++depth_) {
    Level& level = levels_[depth_ - 1];
    level.stencil.identity = identity;
    if (is_large(level.layout())) level.stencil.tabulate_reciprocals();
    LevelShape shape = shape_of(level, sweeps);
    const bool suffices = shape.identity_share >= options_.coarsening.smoother_suffices;
    const bool last = suffices || depth_ == levels_.size();
    if (last) shape.factor = 1;
    level.omega = options_.omega > 0 ? options_.omega : tabulated_omega(shape);
    if (!last) continue;
    coarsest_sweeps_ = suffices ? (depth_ == 1 ? 1 : sweeps) : sweeps_to_solve(level);
    if (!suffices) level.omega = 1;
    return;
  }
}

void Hierarchy::set_coefficients(std::span<const double> coefficients) {
  for (Level& level : levels_) {
    for (int k = 0; k < level.layout().axes; ++k) {
      if (level.plan.axes[k].coefficient == coefficients[k]) continue;
      level.plan.axes[k].coefficient = coefficients[k];
      level.stencil.set_coefficient(k, coefficients[k]);
    }
  }
}

void Hierarchy::set_polynomial_term(int axis, const BandMatrix& matrix) {
  for (Level& level : levels_) level.stencil.set_term(axis, 1, matrix);
}

void Hierarchy::set_constraint(Constraint constraint) {
  for (Level& level : levels_) {
    level.constraint = constraint == Constraint::none ? Constraint::none : Constraint::penalty;
  }
  finest().constraint = constraint;
}

double Hierarchy::cycle(Measure measure) { return visit(0, 1, false, measure); }

void Hierarchy::start_chain(bool from_zero) {
  if (depth_ > 1) descend(0, from_zero);
}

double Hierarchy::chained_cycle() {
  return depth_ > 1 ? turn(0, true, Measure::residual) : cycle(Measure::residual);
}

double Hierarchy::residual_norm() { return std::sqrt(store_residual(finest(), workspace_)); }

double Hierarchy::smooth(int sweeps, Measure measure) {
  return run_pass(finest(), {.sweeps = sweeps, .measure = measure}, workspace_);
}

double Hierarchy::visit(std::size_t depth, int cycles, bool from_zero, Measure measure) {
  Level& level = levels_[depth];
  if (depth + 1 == depth_) {
    ++level.visits;
    return run_pass(level, {.from_zero = from_zero, .sweeps = coarsest_sweeps_, .measure = measure},
                    workspace_);
  }
  descend(depth, from_zero);
  for (int n = 1; n < cycles; ++n) turn(depth, true, Measure::nothing);
  return turn(depth, false, measure);
}

void Hierarchy::descend(std::size_t depth, bool from_zero) {
  run_pass(levels_[depth],
           {.from_zero = from_zero, .sweeps = options_.pre_sweeps, .restrict_to = &levels_[depth + 1]},
           workspace_);
}

double Hierarchy::turn(std::size_t depth, bool again, Measure measure) {
  Level& level = levels_[depth];
  Level& coarse = levels_[depth + 1];
  ++level.visits;
  coarse.borrow_scratch(level);
  if (depth + 2 < depth_ && !levels_[depth + 2].rhs.owns_memory()) {
    levels_[depth + 2].rhs = level.scratch.borrow(coarse.u.size(), levels_[depth + 2].u.size());
  }
  visit(depth + 1, level.cycle_index, true, Measure::nothing);
  coarse.return_scratch();
  return run_pass(level,
                  {.correct_from = &coarse,
                   .sweeps = options_.post_sweeps + (again ? options_.pre_sweeps : 0),
                   .restrict_to = again ? &coarse : nullptr,
                   .measure = measure},
                  workspace_);
}

}  // namespace wicker::multigrid
