#include "pricing/model/market.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace wicker::pricing {
namespace {

/// 0, the pillars at which some vol changes, and maturity.
std::vector<double> vol_knots(const CheckedTrade& trade) {
  std::vector<double> knots;
  for (const Asset& asset : trade.assets) {
    std::ranges::copy(bends(asset.variance, trade.maturity), std::back_inserter(knots));
  }
  sort_distinct(knots);
  knots.insert(knots.begin(), 0);
  knots.push_back(trade.maturity);
  return knots;
}

// The product of S_i^w_i is lognormal, with variance rate w'Cw and the drift sum w_i (mu_i - C_ii/2) +
// w'Cw/2.
void reduce_to_product(const CheckedTrade& trade, Market& market) {
  Eigen::VectorXd weights(market.legs());
  double log_amount = 0;
  TermStructure growth{{1}, {0}};
  for (Eigen::Index i = 0; i < market.legs(); ++i) {
    const Asset& asset = trade.assets[i];
    weights[i] = asset.weight;
    log_amount += asset.weight * std::log(asset.spot);
    growth =
        add_curves(add_curves(growth, asset.weight, market.growths[i]), -asset.weight / 2, asset.variance);
  }
  Eigen::MatrixXd vols(1, market.vols.cols());
  TermStructure variance;
  double total = 0;
  for (Eigen::Index piece = 0; piece < vols.cols(); ++piece) {
    const Eigen::VectorXd exposure = weights.cwiseProduct(market.vols.col(piece));
    const double rate = exposure.dot(market.correlation * exposure);
    vols(0, piece) = rate > 1e-14 * exposure.squaredNorm() ? std::sqrt(rate) : 0;
    const double end = trade.maturity > 0 ? market.knots[piece + 1] : 1;
    total += rate * (end - market.knots[piece]);
    variance.times.push_back(end);
    variance.totals.push_back(total);
  }
  market.amounts = Eigen::VectorXd::Constant(1, std::exp(log_amount));
  market.growths = {add_curves(growth, 0.5, variance)};
  market.vols = std::move(vols);
  market.correlation = Eigen::MatrixXd::Ones(1, 1);
}

}  // namespace

Market::Market(const CheckedTrade& trade)
    : amounts(trade.assets.size()), rate(trade.rate), knots(vol_knots(trade)) {
  correlation = Eigen::Map<const Eigen::MatrixXd>(trade.correlation.data(), legs(), legs());
  vols.resize(legs(), std::ssize(knots) - 1);
  for (Eigen::Index i = 0; i < legs(); ++i) {
    const Asset& asset = trade.assets[i];
    amounts[i] = asset.weight * asset.spot;
    growths.push_back(add_curves(asset.funding, -1, asset.dividend));
    if (asset.quanto != 0) growths[i] = add_curves(growths[i], -asset.quanto, integrated_vol(asset.variance));
    for (Eigen::Index piece = 0; piece < vols.cols(); ++piece) {
      vols(i, piece) = std::sqrt(std::max(asset.variance.slope(knots[piece]), 0.0));
    }
  }
  if (trade.payoff == Payoff::geometric) reduce_to_product(trade, *this);
}

double Market::discount(double t) const { return std::exp(-rate.total(t)); }

double Market::discounted_forward(Eigen::Index leg, double t) const {
  return amounts[leg] * std::exp(growths[leg].total(t) - rate.total(t));
}

Eigen::MatrixXd Market::covariance_rate(Eigen::Index piece) const {
  return vols.col(piece).asDiagonal() * correlation * vols.col(piece).asDiagonal();
}

Eigen::MatrixXd Market::covariance() const {
  Eigen::MatrixXd total = Eigen::MatrixXd::Zero(legs(), legs());
  for (Eigen::Index piece = 0; piece < vols.cols(); ++piece) {
    total += (knots[piece + 1] - knots[piece]) * covariance_rate(piece);
  }
  return total;
}

double carry(const Market& market, double value, const Eigen::VectorXd& log_delta) {
  double sum = market.rate.slope(0) * value;
  for (Eigen::Index i = 0; i < market.legs(); ++i) sum -= market.growths[i].slope(0) * log_delta[i];
  return sum;
}

CheckedTrade with_shifted_vol(CheckedTrade trade, std::size_t asset, double shift) {
  TermStructure& variance = trade.assets[asset].variance;
  double floor = 0;
  for (std::size_t n = 0; n < variance.times.size(); ++n) {
    const double vol = std::sqrt(variance.totals[n] / variance.times[n]) + shift;
    floor = variance.totals[n] = std::max(vol * vol * variance.times[n], floor);
  }
  return trade;
}

}  // namespace wicker::pricing
