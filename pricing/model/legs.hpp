#pragma once

#include <vector>

#include <Eigen/Core>

#include "pricing/market/price_map.hpp"
#include "pricing/model/underlying.hpp"

namespace wicker::pricing {

/// Each leg is escrow + forward x M, where M is a random factor of mean 1.
struct LegParts {
  Eigen::VectorXd forwards;
  Eigen::VectorXd escrows;
};

/// The quantities that U combines, in the market of a trade. They are the weighted assets; or the assets on
/// each date of an average; or, where that is itself lognormal, the one product of a geometric basket.
class Legs {
 public:
  /// `trade` must outlive it.
  Legs(const CheckedTrade& trade, bool only_maturity_matters);

  [[nodiscard]] Eigen::Index count() const { return count_; }
  [[nodiscard]] const Underlying& underlying() const { return underlying_; }
  [[nodiscard]] bool are_assets() const { return !is_product_ && !trade_.average; }
  [[nodiscard]] bool is_product() const { return is_product_; }
  [[nodiscard]] const std::vector<PriceMap>& maps() const { return maps_; }
  /// Calls visit(asset, power, moment) for each asset whose forward at that moment, to that power, is a
  /// factor of a leg's forward.
  template <class Visit>
  void for_each_factor(Eigen::Index leg, pde::Moment moment, Visit visit) const {
    const auto assets = static_cast<Eigen::Index>(maps_.size());
    if (trade_.average) return visit(leg % assets, 1.0, pde::Moment{trade_.average->times[leg / assets]});
    if (!is_product_) return visit(leg, 1.0, moment);
    for (Eigen::Index i = 0; i < assets; ++i) visit(i, trade_.assets[i].weight, moment);
  }
  /// What a leg holds of its asset, unless it is a product.
  [[nodiscard]] double holding(Eigen::Index leg) const { return holdings_[leg % holdings_.size()]; }

  /// Moments are in years.
  void at(pde::Moment moment, LegParts& parts) const;
  /// U if every M is 1. `derivatives` receives those by the legs.
  double forward_underlying(pde::Moment moment, LegParts& parts, Eigen::VectorXd& derivatives) const;
  [[nodiscard]] double discount(double years) const;
  /// Rate x time, with the credit spread.
  [[nodiscard]] const TermStructure& discounting() const { return discounting_; }
  /// What the Black-Scholes equation leaves of theta before diffusion: rate x value - sum of drift x
  /// log-delta.
  [[nodiscard]] double carry(double value, const Eigen::VectorXd& log_delta) const;

  /// From 0 to maturity; vols are constant in between.
  [[nodiscard]] const std::vector<double>& knots() const { return knots_; }
  [[nodiscard]] bool has_flat_vols() const { return knots_.size() == 2; }
  /// Instantaneous: a row per asset, and a column per piece between knots.
  [[nodiscard]] const Eigen::MatrixXd& vols() const { return vols_; }
  /// Of the logarithms of the M, per year, between knots[piece] and knots[piece + 1]. For an average, only of
  /// the first piece.
  [[nodiscard]] Eigen::MatrixXd covariance_rate(Eigen::Index piece) const;
  /// Of those logarithms at maturity.
  [[nodiscard]] Eigen::MatrixXd covariance() const;

 private:
  [[nodiscard]] Eigen::MatrixXd asset_covariance_rate(Eigen::Index piece) const;
  [[nodiscard]] Eigen::MatrixXd average_covariance(const Average& average) const;
  void choose_underlying();
  void reduce_to_product();

  const CheckedTrade& trade_;
  bool is_product_;
  Eigen::Index count_;
  Underlying underlying_;
  std::vector<PriceMap> maps_;
  Eigen::VectorXd holdings_;
  TermStructure discounting_;
  TermStructure convexity_{{1},
                           {0}};  ///< What the log of a product's forward has beyond those of its factors.
  std::vector<double> knots_;
  Eigen::MatrixXd vols_;
};

}  // namespace wicker::pricing
