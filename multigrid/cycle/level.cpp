#include "multigrid/cycle/level.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace wicker::multigrid {

Level::Level(PlannedLevel planned, bool transposed, bool constrained)
    : plan(std::move(planned)),
      stencil(plan.axes, transposed),
      u(layout().doubles()),
      rhs(layout().doubles()),
      field(constrained ? Field(layout().doubles()) : Field()) {
  for (std::size_t k = 0; k < plan.axes.size(); ++k) {
    inverse_h2[k] = plan.axes[k].strength() / plan.axes[k].coefficient;
    red ^= plan.axes[k].first_node();
  }
}

// Sweeps that cannot work in place swap u and scratch, so u may have ended up in the loan.
void Level::return_scratch() {
  if (!u.owns_memory()) {
    std::copy_n(u.data(), u.size(), scratch.data());
    std::swap(u, scratch);
  }
  scratch = {};
}

LevelShape shape_of(const Level& level, int sweeps) {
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
  shape.identity_share = identity_share(level.stencil.identity, total);
  return shape;
}

}  // namespace wicker::multigrid
