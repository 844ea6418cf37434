#include "multigrid/cycle/hierarchy.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "multigrid/cycle/parallel.hpp"

namespace wicker::multigrid {
namespace {

LevelShape shape_of(const Level& level, double identity, int sweeps) {
  LevelShape shape{.order = 2, .factor = 1, .sweeps = sweeps};
  double total = 0;
  double coarsened = 0;
  double weakest = INFINITY;
  for (std::size_t k = 0; k < level.plan.axes.size(); ++k) {
    if (level.plan.axes[k].ends == Ends::polynomial) continue;  // Weak, and no business of the coarser grids.
    const double strength = level.plan.axes[k].coefficient * level.inverse_h2[k];
    total += strength;
    if (level.plan.factors[k] == 1) continue;
    coarsened += strength;
    weakest = std::min(weakest, strength);
    shape.factor = std::max(shape.factor, level.plan.factors[k]);
  }
  for (const Axis& axis : level.plan.axes) {
    if (axis.ends != Ends::polynomial) shape.order = std::max(shape.order, axis.order);
  }
  shape.weakest_share = weakest < total ? weakest / total : 1;
  shape.coarsened_share = coarsened < total ? coarsened / total : 1;
  shape.identity_share = identity_share(identity, total);
  return shape;
}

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
    LevelShape shape = shape_of(level, identity, sweeps);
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

double Hierarchy::cycle(Measure measure) { return cycle_from(0, false, measure); }

double Hierarchy::residual_norm() { return std::sqrt(store_residual(finest(), workspace_)); }

double Hierarchy::smooth(int sweeps, Measure measure) {
  return run_pass(finest(), {.sweeps = sweeps, .measure = measure}, workspace_);
}

double Hierarchy::cycle_from(std::size_t depth, bool from_zero, Measure measure) {
  Level& level = levels_[depth];
  ++level.visits;
  if (depth + 1 == depth_) {
    return run_pass(level, {.from_zero = from_zero, .sweeps = coarsest_sweeps_, .measure = measure},
                    workspace_);
  }
  Level& coarse = levels_[depth + 1];
  run_pass(level, {.from_zero = from_zero, .sweeps = options_.pre_sweeps, .restrict_to = &coarse},
           workspace_);
  coarse.borrow_scratch(level);
  if (depth + 2 < depth_ && !levels_[depth + 2].rhs.owns_memory()) {
    levels_[depth + 2].rhs = level.scratch.borrow(coarse.u.size(), levels_[depth + 2].u.size());
  }
  const int visits = depth + 2 == depth_ ? 1 : level.cycle_index;
  for (int n = 0; n < visits; ++n) cycle_from(depth + 1, n == 0, Measure::nothing);
  coarse.return_scratch();
  return run_pass(level, {.correct_from = &coarse, .sweeps = options_.post_sweeps, .measure = measure},
                  workspace_);
}

}  // namespace wicker::multigrid
