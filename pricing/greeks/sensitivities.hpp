#pragma once

#include <Eigen/Core>

namespace wicker::pricing {

/// Derivatives of the price in the terms of the model's legs L_i. Every Greek follows from them by the chain
/// rule.
struct Sensitivities {
  explicit Sensitivities(Eigen::Index legs)
      : log_delta(Eigen::VectorXd::Zero(legs)), timed_delta(Eigen::VectorXd::Zero(legs)) {}

  Eigen::VectorXd log_delta;    ///< L_i dV/dL_i.
  Eigen::VectorXd timed_delta;  ///< The same, weighted by the time of exercise: dV/d(drift of leg i).
  double timed_value = 0;       ///< The value weighted by the time of exercise: -dV/d(discount rate).
  double theta = 0;
  Eigen::MatrixXd covariance;  ///< dV/dC_ij for the covariance to maturity, at fixed forwards; may be empty.
  Eigen::MatrixXd log_gamma;   ///< L_i L_j d2V/dL_i dL_j; may be empty.
};

}  // namespace wicker::pricing
