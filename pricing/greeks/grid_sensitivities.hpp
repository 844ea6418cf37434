#pragma once

#include <optional>

#include "pde/march/march.hpp"
#include "pricing/greeks/sensitivities.hpp"
#include "pricing/model/grid_underlying.hpp"

namespace wicker::pricing {

/// A finished march that was recorded for the adjoint.
struct MarchedGrid {
  const Model& model;
  const pde::Grid& grid;
  const GridUnderlying& underlying;
  pde::March& march;
  double value;
  double tolerance;  ///< The share of the mass that the adjoint's multigrid may leave.
};

/// One adjoint march gives all but gamma. With early events, that takes one more per axis of the grid, unless
/// the kinked axes span all legs. Empty when abandoned.
[[nodiscard]] std::optional<Sensitivities> grid_sensitivities(const MarchedGrid& marched,
                                                              const GreekSet& wanted);

}  // namespace wicker::pricing
