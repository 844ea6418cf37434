// The parts of a simulation's error that the spread between its scramblings does not show.
#pragma once

#include "pde/timeline.hpp"
#include "pricing/simulation/sampler.hpp"
#include "pricing/trade/checked_trade.hpp"

namespace wicker::pricing::simulation {

/// A bound on the worth of outcomes so rare that this many paths may have missed them all.
[[nodiscard]] double unseen_worth(const CheckedTrade& trade, const pde::Timeline& timeline, double paths);

/// What more paths cannot remove: the single precision of the normals, and round-off.
[[nodiscard]] double precision_floor(const CheckedTrade& trade, double price);

/// At the lowest order that the trade can have: the bias of a mesh, over the change from one of half as many
/// steps.
[[nodiscard]] double bias_per_change(const CheckedTrade& trade, const pde::Timeline& timeline);

struct Bias {
  Estimates correction{};     ///< To be added to the finest price.
  double bound = 0;           ///< Of what is left after that.
  double standard_error = 0;  ///< Of the bound.
};

/// From the prices on three meshes, each with half as many steps as the one before. `per_change` is
/// bias_per_change.
[[nodiscard]] Bias bias_of(const Estimates& fine, const Estimates& middle, const Estimates& coarse,
                           double per_change);

/// The largest standard deviation of an asset's log-return up to a time.
[[nodiscard]] double largest_deviation(const CheckedTrade& trade, double time);

}  // namespace wicker::pricing::simulation
