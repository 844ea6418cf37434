// Greeks by differences of prices, and the aims of docs/accuracy.md that the adjoint's are held to.
#pragma once

#include <vector>

#include <wicker/pricing.hpp>

namespace wicker {

/// The errors allowed, as shares of the largest entry of the same Greek.
struct Allowance {
  double delta = 1.2e-3;
  double vega = 3e-3;
  double rho = 3e-3;
  double correlation = 5e-3;
  double gamma = 1.5e-2;
  double theta = 1.5e-2;
};

/// At the default tolerance.
inline constexpr Allowance aims{};

[[nodiscard]] double largest(const std::vector<double>& values);
[[nodiscard]] double largest(const std::vector<std::vector<double>>& rows);

// Both price the trade at the default tolerance, and hold every Greek of its first and last assets to its
// aim.

/// Against differences of the trade's closed form.
void check_against_formula(const Trade& trade);
/// Against differences of prices at a tolerance. Gamma is held against differences of deltas. A tolerance
/// above the default is also that of the Greeks.
void check_against_bumps(const Trade& trade, double tolerance, const Allowance& allowed = aims);

}  // namespace wicker
