#include "pricing/trade/barrier_terms.hpp"

#include <algorithm>
#include <cmath>

#include "pricing/trade/limits.hpp"
#include "pricing/trade/schedule.hpp"
#include "pricing/trade/underlying_terms.hpp"

namespace wicker::pricing {
namespace {

constexpr double trading_days_per_year = 252;

void refuse_terms_without_barrier(const Trade& trade) {
  const auto refuse_if = [&](bool given, std::string_view name) {
    if (!given) return;
    Field(name).refuse("applies only with a lower_barrier{}",
                       trade.type == OptionType::note ? "" : " or an upper_barrier");
  };
  refuse_if(trade.knock.has_value(), "knock");
  // The default, spelt out, says nothing.
  refuse_if(trade.monitoring && trade.monitoring->rule != Monitoring::Rule::continuous, "monitoring");
  refuse_if(trade.rebate != 0, "rebate");
  refuse_if(trade.knocked, "knocked");
}

std::vector<double> daily_times(double maturity) {
  if (maturity == 0) return {};
  const auto count = static_cast<std::size_t>(std::max(std::round(trading_days_per_year * maturity), 1.0));
  std::vector<double> times(count, maturity);
  for (std::size_t k = 1; k < count; ++k)
    times[k - 1] = maturity * static_cast<double>(k) / static_cast<double>(count);
  return times;
}

/// Today among them, if it is listed.
std::vector<double> monitoring_times(const Monitoring& monitoring, const Trade& trade, double maturity) {
  const Field field("monitoring");
  if (monitoring.rule != Monitoring::Rule::listed && !monitoring.times.empty())
    field.refuse("has both a rule and a list of times");
  switch (monitoring.rule) {
    case Monitoring::Rule::continuous:
      return {};
    case Monitoring::Rule::daily:
      return daily_times(maturity);
    case Monitoring::Rule::maturity:
      return {maturity};
    case Monitoring::Rule::listed:
      break;
  }
  if (monitoring.times.empty()) field.refuse("must be continuous, daily, maturity or a list of times");
  std::vector<double> times;
  for (std::size_t k = 0; k < monitoring.times.size(); ++k) {
    const double years = years_to_maturity(monitoring.times[k], trade, maturity, field[k]);
    if (years >= 0) times.push_back(years);
  }
  return times;
}

void set_times(const Trade& trade, const CheckedTrade& checked, Barrier& barrier) {
  const Monitoring monitoring = trade.monitoring.value_or(Monitoring());
  barrier.rule = monitoring.rule;
  barrier.times = monitoring_times(monitoring, trade, checked.maturity);
  const std::vector<double> others = dates_of(checked);
  for (double& time : barrier.times) time = snapped(time, others, checked.maturity);
  sort_distinct(barrier.times);
  if (barrier.times.size() > max_monitoring_dates) {
    Field("monitoring")
        .refuse("{} dates are more than the limit of {}; price it as continuous", barrier.times.size(),
                max_monitoring_dates);
  }
}

void settle_today(CheckedTrade& checked, Barrier& barrier) {
  const bool listed_today = std::erase(barrier.times, 0.0) > 0;
  const bool always = barrier.rule == Monitoring::Rule::continuous || barrier.rule == Monitoring::Rule::daily;
  if (barrier.knocked || !(listed_today || always)) return;
  const double today = underlying_today(checked);
  const auto hit = [&](std::string_view name, double level) {
    barrier.knocked = barrier.hit_today = true;
    checked.warnings.push_back(
        fmt::format("{}: the underlying is at {:.6g} today and has reached {}, so the barrier counts as hit",
                    name, today, level));
  };
  if (barrier.lower && today <= *barrier.lower) hit("lower_barrier", *barrier.lower);
  if (barrier.upper && today >= *barrier.upper) hit("upper_barrier", *barrier.upper);
}

}  // namespace

void check_barrier(const Trade& trade, CheckedTrade& checked) {
  if (!trade.lower_barrier && !trade.upper_barrier) {
    refuse_terms_without_barrier(trade);
    return;
  }
  const Field lower("lower_barrier");
  if (trade.lower_barrier) check_level(*trade.lower_barrier, trade, checked, lower);
  if (trade.upper_barrier) check_level(*trade.upper_barrier, trade, checked, Field("upper_barrier"));
  if (trade.lower_barrier && trade.upper_barrier && *trade.lower_barrier >= *trade.upper_barrier)
    lower.refuse("{} must be below the upper_barrier, {}", *trade.lower_barrier, *trade.upper_barrier);
  if (!trade.knock && trade.type != OptionType::note) {
    Field("knock").refuse("is required with {}: out or in",
                          trade.lower_barrier ? "a lower_barrier" : "an upper_barrier");
  }
  Field("rebate").require_not_negative(trade.rebate);

  Barrier barrier;
  barrier.lower = trade.lower_barrier;
  barrier.upper = trade.upper_barrier;
  barrier.knock = trade.knock.value_or(Knock::in);
  barrier.rebate = trade.rebate;
  barrier.knocked = trade.knocked;
  set_times(trade, checked, barrier);
  settle_today(checked, barrier);
  checked.barrier = std::move(barrier);
}

}  // namespace wicker::pricing
