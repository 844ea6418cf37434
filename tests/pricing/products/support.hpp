#pragma once

#include <numbers>

#include "tests/pricing/structured_trades.hpp"

namespace wicker {

inline Result rough_price(const Trade& trade) { return price(trade, {.tolerance = 1e-3}); }

/// a + factor x b, with the estimate of the sum.
inline Result sum_of(const Result& a, const Result& b, double factor = 1) {
  return {.price = a.price + factor * b.price,
          .error_estimate = a.error_estimate + std::abs(factor) * b.error_estimate,
          .converged = a.converged && b.converged};
}

/// The estimates leave no doubt that the first is the cheaper.
inline void check_below(const Result& lower, const Result& upper) {
  CHECK(lower.converged);
  CHECK(upper.converged);
  CHECK(lower.price + lower.error_estimate < upper.price - upper.error_estimate);
}

inline double normal_cdf(double z) { return std::erfc(-z / std::numbers::sqrt2) / 2; }

/// Undiscounted.
inline double black_put(double forward, double strike, double variance) {
  const double high = (std::log(forward / strike) + variance / 2) / std::sqrt(variance);
  return strike * normal_cdf(std::sqrt(variance) - high) - forward * normal_cdf(-high);
}

}  // namespace wicker
