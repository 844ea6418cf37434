#pragma once

#include <vector>

#include "pricing/model/model.hpp"

namespace wicker::pricing {

/// Derivatives of the price in the terms of the model. Every Greek follows from them by the chain rule.
struct Sensitivities {
  explicit Sensitivities(const Model& model);

  /// Books the derivatives by the logarithms of the legs' forwards, and by their escrows, at one moment.
  /// `vol_drifts` is from drifts_by_vol.
  void add_legs(const Model& model, const std::vector<TermStructure>& vol_drifts, pde::Moment moment,
                const Eigen::VectorXd& by_log_forwards, const Eigen::VectorXd& by_escrows);

  // Per leg.
  Eigen::VectorXd log_delta;    ///< By the logarithm of its forward at all times.
  Eigen::VectorXd timed_delta;  ///< The same, weighted by time: by its drift.
  Eigen::MatrixXd covariance;   ///< dV/dC_ij for the covariance to maturity, at fixed forwards; may be empty.
  Eigen::MatrixXd log_gamma;    ///< L_i L_j d2V/dL_i dL_j; may be empty.
  // Per asset.
  Eigen::VectorXd by_carry;      ///< By a parallel shift of its rate less its yield.
  Eigen::VectorXd by_vol_drift;  ///< By a parallel shift of its vols, through its quanto drift alone.

  double timed_value = 0;  ///< The value weighted by the times of payment: -dV/d(discount rate).
  double theta = 0;        ///< At fixed prices less their escrows.
  bool ends_today = false;
};

/// Per asset: the derivative of the logarithm of its forward by a parallel shift of its vols. Empty if no
/// asset is quanto.
[[nodiscard]] std::vector<TermStructure> drifts_by_vol(const CheckedTrade& trade);

/// The derivative of the instantaneous variance after t, when all the curve's Black vols move together.
[[nodiscard]] double variance_rate_by_shift(const TermStructure& variance, double t);

}  // namespace wicker::pricing
