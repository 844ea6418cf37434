#pragma once

#include <vector>

#include "pde/timeline.hpp"
#include "pricing/trade/checked_trade.hpp"

namespace wicker::pricing::simulation {

/// The times at which the paths are drawn. Between two of them no date falls and no vol changes.
struct Mesh {
  std::vector<double> times;  ///< From 0 to maturity.
  std::vector<double> clock;  ///< At each time: the share of the assets' variance that has passed.
  int halvings = 0;           ///< Of every step of the coarsest mesh.
  double first_event = 0;     ///< Until then nothing is observed, and no curve bends.
};

/// Whether the price has no bias even on the coarsest mesh, which then has no more steps than it must.
[[nodiscard]] bool steps_are_exact(const CheckedTrade& trade, const pde::Timeline& timeline);

[[nodiscard]] Mesh mesh_of(const CheckedTrade& trade, const pde::Timeline& timeline, int halvings);

}  // namespace wicker::pricing::simulation
