// Where the obstacle binds on a ridge of U, u has a kink there that heat flow does not heal. A ridge runs
// between the nodes, so holding only those above the obstacle leaves an error of first order.
//
// The ridge is therefore taken as a boundary. The excess of u over the obstacle is not negative on it, and is
// nearly linear on either side. So the excess at a node beside the ridge is at least that of the node behind,
// times the ratio of their distances from it.
//
// The adjoint takes a tied node as exercised, so the derivatives that it gives are of first order.
#pragma once

#include <vector>

#include "pde/events/stage.hpp"

namespace wicker::pde {

struct Tie {
  std::ptrdiff_t at;
  std::ptrdiff_t behind;
  double ratio;
};

/// The ties of the nodes at which `obstacle` is positive, in the stage's view. U must be the largest or the
/// smallest of its sheets.
[[nodiscard]] std::vector<Tie> find_ties(Stage& stage, const Field& obstacle);

}  // namespace wicker::pde
