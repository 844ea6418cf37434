#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

namespace wicker::pricing {

/// Lamperti's map at one time. The factor y starts at 0 and moves as dy = beta dtheta + dW(theta), and the
/// asset's random part is M = exp(k(y)). Under a flat smile beta = 0 and k = y - theta / 2.
struct LampertiTable {
  double reach = 0;    ///< Entry n is at y = -reach + n x spacing.
  double spacing = 0;  ///< Positive.
  std::vector<double> k{};
  std::vector<double> slope{};  ///< dk/dy, which is the relative local vol s.
  /// Less a twelfth of its second difference, so that linear interpolation is right in the mean over a cell.
  /// A grid whose nodes keep step with the entries gains nothing from that, and needs 500 entries for 1e-5.
  std::vector<double> beta{};

  /// Cubic between the entries, and linear beyond them.
  [[nodiscard]] double k_at(double y) const {
    const auto [n, u] = locate(y);
    const double rise = k[n + 1] - k[n];
    const double left = spacing * slope[n];
    const double right = spacing * slope[n + 1];
    const double beyond = std::min(y + reach, 0.0) * slope.front() + std::max(y - reach, 0.0) * slope.back();
    return k[n] + u * (left + u * (3 * rise - 2 * left - right + u * (left + right - 2 * rise))) + beyond;
  }

  /// Linear between the entries, and constant beyond them.
  [[nodiscard]] double beta_at(double y) const {
    const auto [n, u] = locate(y);
    return beta[n] + u * (beta[n + 1] - beta[n]);
  }

 private:
  struct Place {
    std::size_t cell;
    double share;
  };

  [[nodiscard]] Place locate(double y) const {
    const double position = (std::clamp(y, -reach, reach) + reach) / spacing;
    const std::size_t cell = std::min(static_cast<std::size_t>(position), k.size() - 2);
    return {cell, position - static_cast<double>(cell)};
  }
};

}  // namespace wicker::pricing
