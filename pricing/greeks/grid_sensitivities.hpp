#pragma once

#include <optional>

#include "pde/march/march.hpp"
#include "pricing/greeks/sensitivities.hpp"
#include "pricing/model/grid_reward.hpp"

namespace wicker::pricing {

/// A finished march that recorded its stopping rule.
struct MarchedGrid {
  const Model& model;
  const pde::Grid& grid;
  std::span<const pde::TimeStep> steps;
  GridReward& reward;
  const pde::March& march;
};

/// One adjoint march gives all but gamma, which with early exercise takes one more per axis of the grid.
/// Empty when abandoned.
[[nodiscard]] std::optional<Sensitivities> grid_sensitivities(const MarchedGrid& marched,
                                                              const GreekSet& wanted,
                                                              const pde::MarchOptions& options);

}  // namespace wicker::pricing
