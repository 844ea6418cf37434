#pragma once

#include <cmath>
#include <numbers>

#include "pricing/simulation/simulation.hpp"
#include "tests/pricing/trade/support.hpp"

namespace wicker::pricing {

inline Result simulated(const Trade& trade, const Options& options = {.tolerance = 3e-3}) {
  return simulate(check_trade(trade, false), options, {});
}

inline double normal_below(double z) { return std::erfc(-z / std::numbers::sqrt2) / 2; }

/// Undiscounted.
inline double black_call(double forward, double strike, double variance) {
  const double high = (std::log(forward / strike) + variance / 2) / std::sqrt(variance);
  return forward * normal_below(high) - strike * normal_below(high - std::sqrt(variance));
}

inline Trade one_asset_call() {
  return {.type = OptionType::call,
          .strike = 100,
          .spots = {100},
          .vols = {0.25},
          .dividends = {0.04},
          .rate = 0.08,
          .maturity = 0.5};
}

}  // namespace wicker::pricing
