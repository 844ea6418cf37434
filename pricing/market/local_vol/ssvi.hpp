// Gatheral and Jacquier's surface SVI, with the power law for phi.
#pragma once

#include <cmath>

#include "pricing/market/local_vol/total_variance.hpp"

namespace wicker::pricing {

/// The total variance as a function of k, at one reading of the clock.
struct SsviSlice {
  double theta = 0;
  double rho = 0;
  double phi = 0;
  double elasticity = 0;  ///< d ln phi / d ln theta.

  [[nodiscard]] TotalVariance operator()(double k) const {
    const double x = phi * k;
    const double root = std::sqrt((x + rho) * (x + rho) + 1 - rho * rho);
    const double inverse = 1 / root;
    const double level = (1 + rho * x + root) / 2;
    const double slope = (rho + (x + rho) * inverse) / 2;
    const double curvature = (1 - rho * rho) * inverse * inverse * inverse / 2;
    return {theta * level, theta * phi * slope, theta * phi * phi * curvature,
            level + elasticity * x * slope};
  }
};

struct SsviShape {
  double rho = 0;
  double eta = 0;
  double gamma = 0;

  /// `theta` is the total variance at the money, and positive.
  [[nodiscard]] SsviSlice at(double theta) const {
    const double phi = eta * std::pow(1 + 1 / theta, gamma) / (1 + theta);
    return {theta, rho, phi, -(gamma + theta) / (1 + theta)};
  }
};

}  // namespace wicker::pricing
