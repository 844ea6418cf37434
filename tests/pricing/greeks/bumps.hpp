// Greeks by differences of prices, and the aims of docs/accuracy.md that the adjoint's are held to.
#pragma once

#include <vector>

#include <wicker/pricing.hpp>

namespace wicker {

/// At the default tolerance, as shares of the largest entry of the same Greek.
namespace aim {
inline constexpr double delta = 1.2e-3;
inline constexpr double vega = 3e-3;
inline constexpr double rho = 3e-3;
inline constexpr double correlation = 5e-3;
inline constexpr double gamma = 1.5e-2;
inline constexpr double theta = 1.5e-2;
}  // namespace aim

[[nodiscard]] double largest(const std::vector<double>& values);
[[nodiscard]] double largest(const std::vector<std::vector<double>>& rows);

// Both price the trade at the default tolerance, and hold every Greek of its first and last assets to its
// aim.

/// Against differences of the trade's closed form.
void check_against_formula(const Trade& trade);
/// Against differences of prices at a tolerance. Gamma is held against differences of deltas.
void check_against_bumps(const Trade& trade, double tolerance);

}  // namespace wicker
