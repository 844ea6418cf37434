#include "multigrid/cycle/level.hpp"

#include <algorithm>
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

}  // namespace wicker::multigrid
