#include "pricing/desk/aged.hpp"

#include <algorithm>
#include <cmath>

namespace wicker::pricing {
namespace {

/// Times that are closer than this to the new today count as past.
constexpr double same_moment = 1e-9;

std::vector<Time> times_after(const std::vector<double>& times, double years) {
  std::vector<Time> later;
  for (const double time : times) {
    if (time > years + same_moment) later.emplace_back(time - years);
  }
  return later;
}

/// The mean rate from `years` to each later pillar, and to maturity.
Curve forward_curve(const TermStructure& curve, double years, double maturity) {
  std::vector<double> pillars = bends(curve, maturity - same_moment);
  pillars.push_back(maturity);
  Curve forward{times_after(pillars, years), {}};
  for (const Time& time : forward.times)
    forward.values.push_back((curve.total(years + time.years) - curve.total(years)) / time.years);
  return forward;
}

Dividends dividends_after(const std::vector<Dividend>& dividends, double years) {
  Dividends later;
  for (const Dividend& dividend : dividends) {
    if (dividend.time <= years + same_moment) continue;
    later.times.emplace_back(dividend.time - years);
    later.values.push_back(dividend.value);
  }
  return later;
}

void age_market(const CheckedTrade& checked, double years, Trade& trade) {
  const auto forward = [&](const TermStructure& curve) {
    return forward_curve(curve, years, checked.maturity);
  };
  trade.rate = forward(checked.rate);
  trade.vols = trade.dividends = trade.foreign_rates = {};
  trade.cash_dividends = trade.proportional_dividends = {};
  for (const Asset& asset : checked.assets) {
    Curve& vols = trade.vols.emplace_back(forward(asset.variance));
    for (double& value : vols.values) value = std::sqrt(std::max(0.0, value));
    trade.dividends.push_back(forward(asset.dividend));
    trade.foreign_rates.push_back(asset.foreign ? forward(asset.funding) : Curve());
    trade.cash_dividends.push_back(dividends_after(asset.cash_dividends, years));
    trade.proportional_dividends.push_back(dividends_after(asset.proportional_dividends, years));
  }
}

void age_barrier(const Barrier& barrier, double years, Trade& trade) {
  const bool is_discrete = barrier.rule == Monitoring::Rule::listed;
  if (is_discrete) trade.monitoring = times_after(barrier.times, years);
  if (barrier.knock == Knock::out && !(is_discrete && times_after(barrier.times, years).empty())) return;
  trade.lower_barrier = trade.upper_barrier = std::nullopt;
  trade.knock.reset();
  trade.monitoring.reset();
  trade.rebate = 0;
  trade.knocked = false;
}

}  // namespace

Trade aged_option(const Trade& trade, const CheckedTrade& checked, double years) {
  Trade aged = trade;
  aged.maturity = checked.maturity - years;
  if (years > 0) age_market(checked, years, aged);
  if (checked.barrier) age_barrier(*checked.barrier, years, aged);
  if (checked.exercise == Exercise::american)
    aged.exercise_start = std::max(0.0, checked.exercise_start - years);
  if (checked.exercise == Exercise::bermudan) {
    aged.exercise_times = times_after(checked.exercise_times, years);
    aged.exercise_times.push_back(aged.maturity);
  }
  return aged;
}

}  // namespace wicker::pricing
