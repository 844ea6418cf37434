#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "pde/combination/combination.hpp"
#include "pricing/greeks/sensitivities.hpp"
#include "pricing/model/model.hpp"

namespace wicker::pricing {

/// The numbers that each grid reports, which the combination sums and controls: the price, then each Greek
/// that is wanted as a group of its own, in the user's units.
class Outputs {
 public:
  /// `model` must outlive it.
  Outputs(const Model& model, const GreekSet& wanted);

  [[nodiscard]] const GreekSet& wanted() const { return wanted_; }
  [[nodiscard]] std::vector<std::size_t> group_ends() const;
  [[nodiscard]] std::string_view name(std::size_t group) const;
  /// The absolute errors allowed, given the largest entry of each group.
  [[nodiscard]] pde::PerGroup targets(const pde::PerGroup& sizes, double tolerance) const;

  [[nodiscard]] std::vector<double> pack(double price, Sensitivities of_legs) const;
  /// The diagonal of the correlation Greek still holds 2 C_ii dV/dC_ii.
  [[nodiscard]] Greeks unpack(std::span<const double> values) const;

  /// The integral of vol_i x vol_j to maturity, which turns a correlation into a covariance.
  [[nodiscard]] const Eigen::MatrixXd& vol_products() const { return vol_products_; }

 private:
  enum class Greek { delta, gamma, vega, correlation, rho, dividend_rho, theta };
  struct Group {
    Greek greek;
    std::string_view name;
    std::size_t size;
    double accuracy;  ///< A share of its largest entry, at the default tolerance.
    double floor;     ///< An entry smaller than this needs no more accuracy than one of this size.
  };

  void integrate_vols();
  [[nodiscard]] Eigen::MatrixXd evaluate(Greek greek, const Sensitivities& of_assets) const;

  const Model& model_;
  GreekSet wanted_;
  std::vector<Group> groups_;
  Eigen::VectorXd spots_;
  Eigen::MatrixXd vol_products_;
  Eigen::MatrixXd covariance_by_vol_;  ///< Half of dC_ii, and dC_ij, for a shift of vol i.
  Eigen::VectorXd drift_by_vol_;       ///< The quanto drift's derivative.
};

}  // namespace wicker::pricing
