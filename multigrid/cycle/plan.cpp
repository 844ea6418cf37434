#include "multigrid/cycle/plan.hpp"

#include <algorithm>

namespace wicker::multigrid {
namespace {

/// The factors that lead to the next level; all 1 when none should follow.
MultiIndex choose_factors(const std::vector<Axis>& axes, double identity, const CoarseningOptions& options) {
  const auto can_halve = [&](const Axis& axis) {
    return options.any_cells ? axis.unknowns() > 1 : axis.can_coarsen(2);
  };
  std::array<double, max_axes> strengths{};
  double total = 0;
  double strongest = 0;
  for (std::size_t k = 0; k < axes.size(); ++k) {
    strengths[k] = axes[k].strength();
    total += strengths[k];
    if (can_halve(axes[k])) strongest = std::max(strongest, strengths[k]);
  }
  MultiIndex factors;
  factors.fill(1);
  if (identity_share(identity, total) >= options.smoother_suffices) return factors;

  // Doubling divides a strength by 4, so an axis within a factor of 2 of the strongest counts as its equal.
  double next_strongest = 0;
  bool can_quadruple = options.partial_factor == 4;
  for (std::size_t k = 0; k < axes.size(); ++k) {
    if (can_halve(axes[k]) && (options.all_axes || 2 * strengths[k] > strongest)) {
      factors[k] = 2;
      can_quadruple = can_quadruple && axes[k].can_coarsen(4);
    } else {
      next_strongest = std::max(next_strongest, strengths[k]);
    }
  }
  if (can_quadruple && (next_strongest > 0 ? strongest > 8 * next_strongest : options.full_factor == 4)) {
    std::replace(factors.begin(), factors.end(), 2, 4);
  }
  return factors;
}

}  // namespace

std::vector<PlannedLevel> plan_levels(std::vector<Axis> axes, double identity,
                                      const CoarseningOptions& options) {
  std::vector<PlannedLevel> levels;
  while (true) {
    const MultiIndex factors = choose_factors(axes, identity, options);
    levels.push_back({axes, factors});
    if (*std::max_element(factors.begin(), factors.end()) == 1) return levels;
    for (std::size_t k = 0; k < axes.size(); ++k) {
      if (factors[k] == 1) continue;
      const int order = std::min(axes[k].order, options.coarse_order);
      axes[k] =
          axes[k].can_coarsen(factors[k]) ? axes[k].coarsened(factors[k], order) : axes[k].halved(order);
    }
  }
}

}  // namespace wicker::multigrid
