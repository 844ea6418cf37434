// The parts of a simulation's error that the spread between its scramblings does not show.
#pragma once

#include "pde/timeline.hpp"
#include "pricing/trade/checked_trade.hpp"

namespace wicker::pricing::simulation {

/// A bound on the worth of outcomes so rare that this many paths may have missed them all.
[[nodiscard]] double unseen_worth(const CheckedTrade& trade, const pde::Timeline& timeline, double paths);

/// What more paths cannot remove: the single precision of the normals, and round-off.
[[nodiscard]] double precision_floor(const CheckedTrade& trade, double price);

/// The bias of a mesh is at most this many times the change from a mesh of half as many steps.
[[nodiscard]] double bias_per_change(const CheckedTrade& trade, const pde::Timeline& timeline);

/// The largest standard deviation of an asset's log-return up to a time.
[[nodiscard]] double largest_deviation(const CheckedTrade& trade, double time);

}  // namespace wicker::pricing::simulation
