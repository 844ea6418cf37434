#include "pricing/model/legs.hpp"

#include <algorithm>
#include <cmath>

namespace wicker::pricing {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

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

// No escrow is left at maturity.
bool is_lognormal_product(const CheckedTrade& trade, bool only_maturity_matters) {
  return trade.payoff == Payoff::geometric && std::ranges::all_of(trade.assets, [&](const Asset& asset) {
           return !asset.smile &&
                  (asset.cash_dividends.empty() || (only_maturity_matters && trade.maturity > 0));
         });
}

VectorXd powers_of(const CheckedTrade& trade) {
  VectorXd powers(trade.assets.size());
  for (Index i = 0; i < powers.size(); ++i) powers[i] = trade.assets[i].weight;
  return powers;
}

}  // namespace

Legs::Legs(const CheckedTrade& trade, bool only_maturity_matters)
    : trade_(trade),
      is_product_(is_lognormal_product(trade, only_maturity_matters)),
      count_(is_product_ ? 1
                         : std::ssize(trade.assets) * (trade.average ? std::ssize(trade.average->times) : 1)),
      holdings_(trade.assets.size()),
      discounting_(add_curves(trade.rate, trade.credit_spread, {{1}, {1}})),
      knots_(vol_knots(trade)),
      vols_(trade.assets.size(), std::ssize(knots_) - 1) {
  maps_.reserve(trade.assets.size());
  for (Index i = 0; i < holdings_.size(); ++i) {
    const Asset& asset = trade.assets[i];
    maps_.emplace_back(asset);
    holdings_[i] = (trade.payoff == Payoff::geometric ? 1 : asset.weight) / asset.initial;
    for (Index piece = 0; piece < vols_.cols(); ++piece)
      vols_(i, piece) = std::sqrt(std::max(asset.variance.slope(knots_[piece]), 0.0));
  }
  choose_underlying();
  if (is_product_) reduce_to_product();
  if (trade.average) {
    holdings_ *= trade.average->weight;
    underlying_.constant = trade.average->known;
  }
}

// Ranks that all weigh alike are a sum, and the first or last alone is a best-of or worst-of.
void Legs::choose_underlying() {
  using Kind = Underlying::Kind;
  const std::vector<double>& ranks = trade_.rank_weights;
  switch (trade_.payoff) {
    case Payoff::basket:
      return;
    case Payoff::geometric:
      if (is_product_) return;
      underlying_.kind = Kind::product;
      for (const Asset& asset : trade_.assets) underlying_.weights.push_back(asset.weight);
      return;
    case Payoff::max:
      underlying_.kind = count_ > 1 ? Kind::largest : Kind::sum;
      return;
    case Payoff::min:
      underlying_.kind = count_ > 1 ? Kind::smallest : Kind::sum;
      return;
    case Payoff::ranked:
      break;
  }
  const bool has_one_rank = std::ranges::count(ranks, 0.0) == count_ - 1;
  if (std::ranges::count(ranks, ranks.front()) == count_) {
    holdings_ *= ranks.front();
  } else if (has_one_rank && (ranks.front() > 0 || ranks.back() > 0)) {
    underlying_.kind = ranks.front() > 0 ? Kind::largest : Kind::smallest;
    holdings_ *= ranks.front() + ranks.back();
  } else {
    underlying_ = {Kind::ranked, ranks};
  }
}

// The product of S_i^w_i has the variance rate w'Cw, and its forward gains (w'Cw - sum w_i C_ii) / 2.
void Legs::reduce_to_product() {
  if (trade_.maturity == 0) return;
  const VectorXd powers = powers_of(trade_);
  convexity_ = {};
  double total = 0;
  for (Index piece = 0; piece < vols_.cols(); ++piece) {
    const double rate = covariance_rate(piece)(0, 0) - powers.dot(vols_.col(piece).cwiseAbs2());
    total += rate * (knots_[piece + 1] - knots_[piece]) / 2;
    convexity_.times.push_back(knots_[piece + 1]);
    convexity_.totals.push_back(total);
  }
}

void Legs::at(pde::Moment moment, LegParts& parts) const {
  parts.forwards.resize(count_);
  parts.escrows.setZero(count_);
  double log_product = is_product_ ? convexity_.total(moment.time) : 0;
  for (Index leg = 0; leg < count_; ++leg) {
    for_each_factor(leg, moment, [&](Index asset, double power, pde::Moment when) {
      const PriceParts price = maps_[asset].at(when);
      if (is_product_) {
        log_product += power * std::log(holdings_[asset] * price.forward);
      } else {
        parts.forwards[leg] = holdings_[asset] * price.forward;
        parts.escrows[leg] = holdings_[asset] * price.escrow;
      }
    });
  }
  if (is_product_) parts.forwards[0] = std::exp(log_product);
}

double Legs::forward_underlying(pde::Moment moment, LegParts& parts, VectorXd& derivatives) const {
  at(moment, parts);
  const VectorXd values = parts.forwards + parts.escrows;
  derivatives.resize(count_);
  const auto size = static_cast<std::size_t>(count_);
  return combine(underlying_, {values.data(), size}, {derivatives.data(), size});
}

double Legs::discount(double years) const { return std::exp(-discounting_.total(years)); }

double Legs::carry(double value, const VectorXd& log_delta) const {
  double sum = discounting_.slope(0) * value - (is_product_ ? convexity_.slope(0) * log_delta[0] : 0);
  for (Index leg = 0; leg < count_; ++leg) {
    for_each_factor(leg, {trade_.maturity}, [&](Index asset, double power, pde::Moment when) {
      if (when.time > 0) sum -= power * maps_[asset].growth().slope(0) * log_delta[leg];
    });
  }
  return sum;
}

MatrixXd Legs::asset_covariance_rate(Index piece) const {
  const Eigen::Map<const MatrixXd> correlation(trade_.correlation.data(), vols_.rows(), vols_.rows());
  return vols_.col(piece).asDiagonal() * correlation * vols_.col(piece).asDiagonal();
}

MatrixXd Legs::covariance_rate(Index piece) const {
  MatrixXd rate = asset_covariance_rate(piece);
  if (is_product_) {
    const VectorXd powers = powers_of(trade_);
    const double variance = powers.dot(rate * powers);
    const bool is_round_off = variance <= 1e-14 * powers.cwiseProduct(vols_.col(piece)).squaredNorm();
    return MatrixXd::Constant(1, 1, is_round_off ? 0 : variance);
  }
  if (!trade_.average) return rate;
  const Index dates = std::ssize(trade_.average->times);
  MatrixXd of_legs = rate.replicate(dates, dates);
  if (dates > 0 && trade_.average->times.front() == 0) {
    of_legs.topRows(rate.rows()).setZero();
    of_legs.leftCols(rate.rows()).setZero();
  }
  return of_legs;
}

// Two fixings share what happens until the earlier one.
MatrixXd Legs::average_covariance(const Average& average) const {
  const Index assets = vols_.rows();
  MatrixXd total(count_, count_);
  MatrixXd so_far = MatrixXd::Zero(assets, assets);
  double time = 0;
  for (Index date = 0, piece = 0; date < std::ssize(average.times); ++date) {
    while (time < average.times[date]) {
      const double end = std::min(average.times[date], knots_[piece + 1]);
      so_far += (end - time) * asset_covariance_rate(piece);
      time = end;
      if (end == knots_[piece + 1] && piece + 1 < vols_.cols()) ++piece;
    }
    for (Index later = date; later < std::ssize(average.times); ++later) {
      total.block(date * assets, later * assets, assets, assets) = so_far;
      total.block(later * assets, date * assets, assets, assets) = so_far;
    }
  }
  return total;
}

MatrixXd Legs::covariance() const {
  if (trade_.average) return average_covariance(*trade_.average);
  MatrixXd total = MatrixXd::Zero(count_, count_);
  for (Index piece = 0; piece < vols_.cols(); ++piece)
    total += (knots_[piece + 1] - knots_[piece]) * covariance_rate(piece);
  return total;
}

}  // namespace wicker::pricing
