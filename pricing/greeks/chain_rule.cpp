#include "pricing/greeks/chain_rule.hpp"

#include <algorithm>
#include <cmath>

namespace wicker::pricing {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

ChainRule::ChainRule(const Model& model, const GreekSet& wanted)
    : model_(model), risky_spots_(model.trade.assets.size()), powers_(risky_spots_.size()) {
  for (Index i = 0; i < powers_.size(); ++i) {
    risky_spots_[i] = model.legs.maps()[i].risky_spot();
    powers_[i] = model.trade.assets[i].weight;
  }
  if (wanted.vega || wanted.correlation) integrate_vols();
}

void ChainRule::integrate_vols() {
  const CheckedTrade& trade = model_.trade;
  std::vector<double> ends = trade.average ? trade.average->times : std::vector<double>();
  ends.push_back(trade.maturity);
  std::vector<double> knots = ends;
  for (const Asset& asset : trade.assets) {
    std::ranges::copy_if(asset.variance.times, std::back_inserter(knots),
                         [&](double t) { return t < trade.maturity; });
  }
  sort_distinct(knots);

  const Index count = powers_.size();
  const Eigen::Map<const MatrixXd> correlation(trade.correlation.data(), count, count);
  Horizon sums{MatrixXd::Zero(count, count), MatrixXd::Zero(count, count)};
  VectorXd vols(count);
  VectorXd shifts(count);
  VectorXd own(count);
  for (double start = 0; const double end : knots) {
    for (Index i = 0; i < count; ++i) {
      const TermStructure& variance = trade.assets[i].variance;
      own[i] = variance_rate_by_shift(variance, start) / 2;
      vols[i] = std::sqrt(std::max(variance.slope(start), 0.0));
      shifts[i] = vols[i] > 1e-8 ? own[i] / vols[i] : 1;
    }
    MatrixXd rate = (shifts * vols.transpose()).cwiseProduct(correlation);
    rate.diagonal() = own;
    sums.vol_products += (end - start) * vols * vols.transpose();
    sums.covariance_by_vol += (end - start) * rate;
    while (horizons_.size() < ends.size() && ends[horizons_.size()] == end) horizons_.push_back(sums);
    start = end;
  }
}

VectorXd ChainRule::of_assets(const VectorXd& of_legs) const {
  if (model_.legs.is_product()) return of_legs[0] * powers_;
  return of_legs.reshaped(powers_.size(), Eigen::AutoSize).rowwise().sum();
}

// The one leg of a product is prod S_i^w_i, with variance w'Cw and a forward that holds (w'Cw - sum w_i C_ii)
// / 2.
MatrixXd ChainRule::of_assets(const MatrixXd& second, const VectorXd& first) const {
  if (model_.legs.is_product())
    return (second(0, 0) + first[0]) * powers_ * powers_.transpose() -
           MatrixXd((first[0] * powers_).asDiagonal());
  const Index count = powers_.size();
  MatrixXd sum = MatrixXd::Zero(count, count);
  for (Index column = 0; column < second.cols(); column += count) {
    for (Index row = 0; row < second.rows(); row += count) sum += second.block(row, column, count, count);
  }
  return sum;
}

// Two fixings of an average share the covariance up to the earlier one.
MatrixXd ChainRule::by_covariance(const Sensitivities& sums, MatrixXd Horizon::*integral) const {
  const double maturity = model_.trade.maturity;
  if (!model_.trade.average) {
    const VectorXd by_forward_variance = sums.timed_delta / (maturity > 0 ? 2 * maturity : 1);
    return of_assets(sums.covariance, by_forward_variance).cwiseProduct(horizons_.back().*integral);
  }
  const Index count = powers_.size();
  MatrixXd sum = MatrixXd::Zero(count, count);
  for (Index column = 0; column < sums.covariance.cols(); column += count) {
    for (Index row = 0; row < sums.covariance.rows(); row += count)
      sum += sums.covariance.block(row, column, count, count)
                 .cwiseProduct(horizons_[std::min(row, column) / count].*integral);
  }
  return sum;
}

MatrixXd ChainRule::evaluate(Greek greek, const Sensitivities& sums) const {
  const std::vector<Asset>& assets = model_.trade.assets;
  double scalar = 0;
  switch (greek) {
    case Greek::delta:
      return of_assets(sums.log_delta).cwiseQuotient(risky_spots_);
    case Greek::gamma:
      return of_assets(sums.log_gamma, sums.log_delta).cwiseQuotient(risky_spots_ * risky_spots_.transpose());
    case Greek::vega:
      return 2 * by_covariance(sums, &Horizon::covariance_by_vol).rowwise().sum() + sums.by_vol_drift;
    case Greek::correlation:
      return 2 * by_covariance(sums, &Horizon::vol_products);
    case Greek::dividend_rho:
      return -sums.by_carry;
    case Greek::rho:
      scalar = -sums.timed_value;
      for (Index i = 0; i < powers_.size(); ++i) scalar += assets[i].foreign ? 0 : sums.by_carry[i];
      break;
    case Greek::theta: {
      // At a fixed price, the part at risk falls as the escrow grows.
      const VectorXd delta = of_assets(sums.log_delta).cwiseQuotient(risky_spots_);
      scalar = sums.theta;
      for (Index i = 0; i < powers_.size() && !sums.ends_today; ++i)
        scalar -= delta[i] * (assets[i].spot - risky_spots_[i]) *
                  (assets[i].funding.slope(0) - assets[i].dividend.slope(0));
      break;
    }
  }
  return MatrixXd::Constant(1, 1, scalar);
}

}  // namespace wicker::pricing
