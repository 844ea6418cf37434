// The accuracy that both methods aim at for each Greek.
#pragma once

#include <cmath>

namespace wicker::pricing::aims {

// Shares of the Greek's largest entry, at the default tolerance.
inline constexpr double delta = 1.2e-3;
inline constexpr double gamma = 1.5e-2;
inline constexpr double vega = 3e-3;
inline constexpr double correlation = 5e-3;
inline constexpr double rho = 3e-3;
inline constexpr double dividend_rho = 3e-3;
inline constexpr double theta = 1.5e-2;

/// What they are multiplied by at another tolerance. A derivative converges at about half the order of the
/// price.
[[nodiscard]] inline double factor(double tolerance) { return std::sqrt(tolerance / 1e-4); }

}  // namespace wicker::pricing::aims
