#include "pricing/greeks/outputs.hpp"

#include <algorithm>
#include <cmath>

namespace wicker::pricing {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

/// The derivative of the instantaneous variance after t, when all the curve's Black vols move together.
double variance_rate_by_shift(const TermStructure& variance, double t) {
  TermStructure derivative = variance;
  for (std::size_t n = 0; n < variance.times.size(); ++n) {
    derivative.totals[n] = 2 * std::sqrt(variance.totals[n] * variance.times[n]);
  }
  return derivative.slope(t);
}

// The one leg is U = prod S_i^w_i, with variance w'Cw and a forward that holds (w'Cw - sum w_i C_ii) / 2.
Sensitivities through_product(const CheckedTrade& trade, const Sensitivities& leg) {
  VectorXd weights(trade.assets.size());
  for (Index i = 0; i < weights.size(); ++i) weights[i] = trade.assets[i].weight;
  const auto second_order = [&](const MatrixXd& second, double first) -> MatrixXd {
    if (second.size() == 0) return second;
    return (second(0, 0) + first) * weights * weights.transpose() - MatrixXd((first * weights).asDiagonal());
  };
  Sensitivities assets = leg;
  assets.log_delta = leg.log_delta[0] * weights;
  assets.timed_delta = leg.timed_delta[0] * weights;
  assets.log_gamma = second_order(leg.log_gamma, leg.log_delta[0]);
  assets.covariance =
      second_order(leg.covariance, trade.maturity > 0 ? leg.timed_delta[0] / (2 * trade.maturity) : 0);
  return assets;
}

std::vector<std::vector<double>> rows_of(std::span<const double> entries, std::size_t size) {
  std::vector<std::vector<double>> rows;
  for (std::size_t i = 0; i < size; ++i) {
    const std::span row = entries.subspan(i * size, size);
    rows.emplace_back(row.begin(), row.end());
  }
  return rows;
}

}  // namespace

Outputs::Outputs(const Model& model, const GreekSet& wanted) : model_(model), wanted_(wanted) {
  if (!wanted.any()) return;
  const std::vector<Asset>& assets = model.trade.assets;
  const std::size_t count = assets.size();
  spots_.resize(std::ssize(assets));
  for (Index i = 0; i < spots_.size(); ++i) spots_[i] = assets[i].spot;
  if (wanted.vega || wanted.correlation) integrate_vols();

  // The floors are a thousandth of what an option at the money has on a typical asset.
  const double years = model.trade.maturity;
  const double deviation = std::max(model.factors.loadings.norm() / std::sqrt(model.market.legs()), 1e-6);
  const double part = 1e-3 * model.scale() / static_cast<double>(count);
  const double spot = spots_.mean();
  const auto add = [&](bool is_wanted, Group group) {
    if (is_wanted) groups_.push_back(group);
  };
  add(wanted.delta, {Greek::delta, "delta", count, 1.2e-3, part / spot});
  add(wanted.gamma, {Greek::gamma, "gamma", count * count, 1.5e-2,
                     part / (spot * spot * deviation * static_cast<double>(count))});
  add(wanted.vega, {Greek::vega, "vega", count, 3e-3, part * std::sqrt(years)});
  add(wanted.correlation, {Greek::correlation, "correlation", count * count, 5e-3,
                           part * deviation / static_cast<double>(count)});
  add(wanted.rho, {Greek::rho, "rho", 1, 3e-3, 1e-3 * model.scale() * years});
  add(wanted.dividend_rho, {Greek::dividend_rho, "dividend_rho", count, 3e-3, part * years});
  add(wanted.theta,
      {Greek::theta, "theta", 1, 1.5e-2, 1e-3 * model.scale() * deviation / std::max(years, 1e-9)});
}

void Outputs::integrate_vols() {
  const CheckedTrade& trade = model_.trade;
  std::vector<double> knots{0, trade.maturity};
  for (const Asset& asset : trade.assets) {
    std::ranges::copy_if(asset.variance.times, std::back_inserter(knots),
                         [&](double t) { return t < trade.maturity; });
  }
  std::ranges::sort(knots);
  knots.erase(std::unique(knots.begin(), knots.end()), knots.end());

  const Index count = spots_.size();
  vol_products_ = covariance_by_vol_ = MatrixXd::Zero(count, count);
  drift_by_vol_ = VectorXd::Zero(count);
  VectorXd vols(count);
  VectorXd shifts(count);
  VectorXd own = VectorXd::Zero(count);
  for (std::size_t piece = 0; piece + 1 < knots.size(); ++piece) {
    const double length = knots[piece + 1] - knots[piece];
    for (Index i = 0; i < count; ++i) {
      const TermStructure& variance = trade.assets[i].variance;
      const double by_shift = variance_rate_by_shift(variance, knots[piece]);
      vols[i] = std::sqrt(std::max(variance.slope(knots[piece]), 0.0));
      shifts[i] = vols[i] > 1e-8 ? by_shift / (2 * vols[i]) : 1;
      own[i] += length * by_shift / 2;
      drift_by_vol_[i] -= trade.assets[i].quanto * shifts[i] * length / trade.maturity;
    }
    vol_products_ += length * vols * vols.transpose();
    covariance_by_vol_ += length * shifts * vols.transpose();
  }
  covariance_by_vol_.array() *= Eigen::Map<const MatrixXd>(trade.correlation.data(), count, count).array();
  covariance_by_vol_.diagonal() = own;
}

std::vector<std::size_t> Outputs::group_ends() const {
  std::vector<std::size_t> ends{1};
  for (const Group& group : groups_) ends.push_back(ends.back() + group.size);
  return ends;
}

std::string_view Outputs::name(std::size_t group) const {
  return group == 0 ? "price" : groups_[group - 1].name;
}

// A derivative converges at about half the order of the price.
pde::PerGroup Outputs::targets(const pde::PerGroup& sizes, double tolerance) const {
  pde::PerGroup allowed{tolerance * std::max({sizes[0], 0.01 * model_.scale(), 1e-290})};
  // Towards an exercise boundary most Greeks fall to 0, while their errors do not. There the floors grow with
  // the price.
  const double lift = model_.problem.schedule.window ? std::max(1.0, 100 * sizes[0] / model_.scale()) : 1;
  const bool exact = !groups_.empty() && sizes[0] > 0 && model_.is_exercised_today(sizes[0]);
  for (std::size_t g = 0; g < groups_.size(); ++g) {
    const Group& group = groups_[g];
    const double floor =
        group.floor * (group.greek == Greek::delta || group.greek == Greek::gamma ? 1 : lift);
    allowed[g + 1] =
        exact ? INFINITY
              : group.accuracy * std::sqrt(tolerance / 1e-4) * std::max({sizes[g + 1], floor, 1e-290});
  }
  return allowed;
}

MatrixXd Outputs::evaluate(Greek greek, const Sensitivities& of_assets) const {
  switch (greek) {
    case Greek::delta:
      return of_assets.log_delta.cwiseQuotient(spots_);
    case Greek::gamma:
      return of_assets.log_gamma.cwiseQuotient(spots_ * spots_.transpose());
    case Greek::vega:
      return 2 * of_assets.covariance.cwiseProduct(covariance_by_vol_).rowwise().sum() +
             drift_by_vol_.cwiseProduct(of_assets.timed_delta);
    case Greek::correlation:
      return 2 * of_assets.covariance.cwiseProduct(vol_products_);
    case Greek::rho: {
      double rho = -of_assets.timed_value;
      for (Index i = 0; i < spots_.size(); ++i)
        rho += model_.trade.assets[i].foreign ? 0 : of_assets.timed_delta[i];
      return MatrixXd::Constant(1, 1, rho);
    }
    case Greek::dividend_rho:
      return -of_assets.timed_delta;
    case Greek::theta:
      break;
  }
  return MatrixXd::Constant(1, 1, of_assets.theta);
}

std::vector<double> Outputs::pack(double price, Sensitivities of_legs) const {
  const Sensitivities of_assets =
      model_.trade.payoff == Payoff::geometric ? through_product(model_.trade, of_legs) : std::move(of_legs);
  std::vector<double> values{price};
  for (const Group& group : groups_) {
    const MatrixXd entries = evaluate(group.greek, of_assets).array() + 0.0;  // Turns -0 into 0.
    values.insert(values.end(), entries.data(), entries.data() + entries.size());
  }
  return values;
}

Greeks Outputs::unpack(std::span<const double> values) const {
  Greeks greeks;
  values = values.subspan(1);
  for (const Group& group : groups_) {
    const std::span entries = values.first(group.size);
    values = values.subspan(group.size);
    if (group.greek == Greek::delta) greeks.delta.assign(entries.begin(), entries.end());
    if (group.greek == Greek::gamma) greeks.gamma = rows_of(entries, spots_.size());
    if (group.greek == Greek::vega) greeks.vega.assign(entries.begin(), entries.end());
    if (group.greek == Greek::correlation) greeks.correlation = rows_of(entries, spots_.size());
    if (group.greek == Greek::rho) greeks.rho = entries[0];
    if (group.greek == Greek::dividend_rho) greeks.dividend_rho.assign(entries.begin(), entries.end());
    if (group.greek == Greek::theta) greeks.theta = entries[0];
  }
  return greeks;
}

}  // namespace wicker::pricing
