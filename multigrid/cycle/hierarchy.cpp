#include "multigrid/cycle/hierarchy.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "multigrid/cycle/parallel.hpp"
#include "multigrid/variants/general_transfer.hpp"

namespace wicker::multigrid {
namespace {

// A coarse grid sees bound points as a term on its diagonal. In one dimension, half of the fine pivot puts
// its boundary exactly where a Galerkin operator would; a little more keeps the correction off the bound
// points.
constexpr double bound_penalty = 0.75;

LevelShape shape_of(const Level& level, double identity, int sweeps) {
  LevelShape shape{.order = 2, .factor = 1, .sweeps = sweeps};
  double total = 0;
  double coarsened = 0;
  double weakest = INFINITY;
  for (std::size_t k = 0; k < level.plan.axes.size(); ++k) {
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
  workspace_ = Field(options.threads * transfer_workspace(finest().layout()));
  set_identity(identity);
}

void Hierarchy::set_identity(double identity) {
  const int sweeps = options_.pre_sweeps + options_.post_sweeps;
  for (depth_ = 1;; ++depth_) {
    Level& level = levels_[depth_ - 1];
    level.stencil.identity = identity;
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
      level.plan.axes[k].coefficient = coefficients[k];
      level.stencil.set_coefficient(k, coefficients[k]);
    }
  }
}

void Hierarchy::set_constraint(Constraint constraint) {
  for (Level& level : levels_) {
    level.constraint = constraint == Constraint::none ? Constraint::none : Constraint::penalty;
  }
  finest().constraint = constraint;
}

double Hierarchy::cycle() { return cycle_from(0); }

double Hierarchy::residual_norm() { return std::sqrt(residual(finest())); }

double Hierarchy::cycle_from(std::size_t depth) {
  Level& level = levels_[depth];
  ++level.visits;
  const auto sweep = [&](int count, bool measure_last) {
    double change = 0;
    for (int n = 1; n <= count; ++n)
      change = smooth(level, *kernels_, options_.threads, measure_last && n == count);
    return change;
  };
  if (depth + 1 == depth_) return sweep(coarsest_sweeps_, depth == 0);

  Level& coarse = levels_[depth + 1];
  sweep(options_.pre_sweeps, false);
  residual(level);
  restrict_to(level, level.scratch, 1, coarse, coarse.rhs);
  pass_constraint_down(level, coarse);
  coarse.u.fill(0);
  for (int n = 0; n < (depth + 2 == depth_ ? 1 : options_.cycle_index); ++n) cycle_from(depth + 1);
  correct(level, coarse);
  return sweep(options_.post_sweeps, depth == 0);
}

double Hierarchy::residual(Level& level) {
  return sum_over_lines(level.layout(), options_.threads, [&](LineRange lines, int /*thread*/) {
    return kernels_->residual(level.equation(), level.u.data(), level.scratch.data(), lines);
  });
}

void Hierarchy::restrict_to(const Level& fine, const Field& values, double scale, const Level& coarse,
                            Field& out) {
  if (fine.transfer) out.fill(0);
  for_lines(coarse.layout(), options_.threads, [&](LineRange lines, int thread) {
    if (fine.transfer)
      return add_mapped(fine.transfer->restriction,
                        {fine.layout(), coarse.layout(), values.data(), out.data(), scale}, lines,
                        transfer(fine, coarse, thread).workspace);
    kernels_->restrict_to(transfer(fine, coarse, thread), values.data(), scale, out.data(), lines);
  });
}

void Hierarchy::pass_constraint_down(Level& fine, Level& coarse) {
  if (fine.constraint == Constraint::none) return;
  if (fine.constraint == Constraint::penalty) return restrict_to(fine, fine.field, 1, coarse, coarse.field);
  for_lines(fine.layout(), options_.threads, [&](LineRange lines, int /*thread*/) {
    kernels_->mark_bound(fine.equation(), fine.u.data(), fine.scratch.data(), lines);
  });
  restrict_to(fine, fine.scratch, bound_penalty, coarse, coarse.field);
}

void Hierarchy::correct(Level& fine, const Level& coarse) {
  const bool bounded = fine.constraint == Constraint::obstacle || fine.constraint == Constraint::pinned;
  for_lines(fine.layout(), options_.threads, [&](LineRange lines, int thread) {
    if (fine.transfer)
      return add_mapped(fine.transfer->interpolation,
                        {coarse.layout(), fine.layout(), coarse.u.data(), fine.u.data(), 1,
                         bounded ? fine.field.data() : nullptr},
                        lines, transfer(fine, coarse, thread).workspace);
    kernels_->add_prolonged(transfer(fine, coarse, thread), coarse.u.data(),
                            bounded ? fine.field.data() : nullptr, fine.u.data(), lines);
  });
}

Transfer Hierarchy::transfer(const Level& fine, const Level& coarse, int thread) {
  return {fine.layout(), coarse.layout(), fine.plan.factors,
          workspace_.data() + thread * transfer_workspace(finest().layout())};
}

}  // namespace wicker::multigrid
