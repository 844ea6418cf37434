#pragma once

#include <vector>

#include <Eigen/Core>

#include "pricing/trade/checked_trade.hpp"

namespace wicker::pricing {

/// The lognormal legs that a payoff combines: w_i S_i for each asset, or the one product of a geometric
/// basket.
struct Market {
  explicit Market(const CheckedTrade& trade);

  [[nodiscard]] Eigen::Index legs() const { return amounts.size(); }
  /// Whether no vol changes before maturity.
  [[nodiscard]] bool has_flat_vols() const { return knots.size() == 2; }
  [[nodiscard]] double discount(double t) const;
  /// The forward of a leg, discounted to today.
  [[nodiscard]] double discounted_forward(Eigen::Index leg, double t) const;
  /// Of the legs' log-returns, per year, between knots[piece] and knots[piece + 1].
  [[nodiscard]] Eigen::MatrixXd covariance_rate(Eigen::Index piece) const;
  /// Of the legs' log-returns to maturity.
  [[nodiscard]] Eigen::MatrixXd covariance() const;

  Eigen::VectorXd amounts;             ///< Today's values.
  std::vector<TermStructure> growths;  ///< log(forward / today's value).
  TermStructure rate;
  std::vector<double> knots;  ///< From 0 to maturity; vols are constant in between.
  Eigen::MatrixXd vols;       ///< Instantaneous: a row per leg, and a column per piece between knots.
  Eigen::MatrixXd correlation;
};

/// What the Black-Scholes equation leaves of theta before diffusion: rate x value - sum of drift x log-delta.
[[nodiscard]] double carry(const Market& market, double value, const Eigen::VectorXd& log_delta);

/// The trade with one asset's Black vols all moved by `shift`.
[[nodiscard]] CheckedTrade with_shifted_vol(CheckedTrade trade, std::size_t asset, double shift);

}  // namespace wicker::pricing
