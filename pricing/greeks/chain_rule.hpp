#pragma once

#include <vector>

#include "pricing/greeks/sensitivities.hpp"

namespace wicker::pricing {

enum class Greek { delta, gamma, vega, correlation, rho, dividend_rho, theta };

/// From the terms of the model to the inputs as the user gave them.
class ChainRule {
 public:
  /// `model` must outlive it.
  ChainRule(const Model& model, const GreekSet& wanted);

  /// A column, or a symmetric matrix. The diagonal of the correlation Greek holds 2 C_ii dV/dC_ii.
  [[nodiscard]] Eigen::MatrixXd evaluate(Greek greek, const Sensitivities& sums) const;

  /// The prices less their escrows.
  [[nodiscard]] const Eigen::VectorXd& risky_spots() const { return risky_spots_; }
  /// The integral of vol_i x vol_j to maturity, which turns a correlation into a covariance.
  [[nodiscard]] const Eigen::MatrixXd& vol_products() const { return horizons_.back().vol_products; }

 private:
  /// Integrals up to maturity, or up to a date of an average.
  struct Horizon {
    Eigen::MatrixXd vol_products;
    Eigen::MatrixXd covariance_by_vol;  ///< Half of dC_ii, and dC_ij, for a shift of vol i.
  };

  void integrate_vols();
  [[nodiscard]] Eigen::VectorXd of_assets(const Eigen::VectorXd& of_legs) const;
  /// A second derivative by the legs, as one by the assets. `first` is the first derivative that goes with
  /// it.
  [[nodiscard]] Eigen::MatrixXd of_assets(const Eigen::MatrixXd& second, const Eigen::VectorXd& first) const;
  /// The sum over the horizons of dV/dC_ij there, times one of their integrals.
  [[nodiscard]] Eigen::MatrixXd by_covariance(const Sensitivities& sums,
                                              Eigen::MatrixXd Horizon::*integral) const;

  const Model& model_;
  Eigen::VectorXd risky_spots_;
  Eigen::VectorXd powers_;  ///< Of a product.
  std::vector<Horizon> horizons_;
};

}  // namespace wicker::pricing
