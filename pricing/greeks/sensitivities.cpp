#include "pricing/greeks/sensitivities.hpp"

#include <algorithm>
#include <cmath>

namespace wicker::pricing {

using Eigen::Index;
using Eigen::VectorXd;

Sensitivities::Sensitivities(const Model& model)
    : log_delta(VectorXd::Zero(model.legs.count())),
      timed_delta(log_delta),
      by_carry(VectorXd::Zero(std::ssize(model.trade.assets))),
      by_vol_drift(by_carry) {}

void Sensitivities::add_legs(const Model& model, const std::vector<TermStructure>& vol_drifts,
                             pde::Moment moment, const VectorXd& by_log_forwards,
                             const VectorXd& by_escrows) {
  log_delta += by_log_forwards;
  timed_delta += moment.time * by_log_forwards;
  for (Index leg = 0; leg < log_delta.size(); ++leg) {
    model.legs.for_each_factor(leg, moment, [&](Index asset, double power, pde::Moment when) {
      const PriceParts moved = model.legs.maps()[asset].by_carry(when);
      by_carry[asset] += power * by_log_forwards[leg] * moved.forward +
                         by_escrows[leg] * model.legs.holding(asset) * moved.escrow;
      if (!vol_drifts.empty())
        by_vol_drift[asset] += power * by_log_forwards[leg] * vol_drifts[asset].total(when.time);
    });
  }
}

double variance_rate_by_shift(const TermStructure& variance, double t) {
  TermStructure derivative = variance;
  for (std::size_t n = 0; n < variance.times.size(); ++n) {
    derivative.totals[n] = 2 * std::sqrt(variance.totals[n] * variance.times[n]);
  }
  return derivative.slope(t);
}

std::vector<TermStructure> drifts_by_vol(const CheckedTrade& trade) {
  std::vector<TermStructure> drifts;
  if (std::ranges::all_of(trade.assets, [](const Asset& asset) { return asset.quanto == 0; })) return drifts;
  for (const Asset& asset : trade.assets) {
    TermStructure& drift = drifts.emplace_back(TermStructure{asset.variance.times, {}});
    double total = 0;
    for (double start = 0; const double end : drift.times) {
      const double vol = std::sqrt(std::max(asset.variance.slope(start), 0.0));
      total -= asset.quanto * (end - start) *
               (vol > 1e-8 ? variance_rate_by_shift(asset.variance, start) / (2 * vol) : 1);
      drift.totals.push_back(total);
      start = end;
    }
  }
  return drifts;
}

}  // namespace wicker::pricing
