#include "pricing/trade/plausibility.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/format.h>

#include <wicker/surface.hpp>

namespace wicker::pricing {
namespace {

constexpr double most_usual_vol = 2;
constexpr double most_usual_years = 50;

void warn_of_weights(const Trade& trade, CheckedTrade& checked) {
  constexpr double rounding = 0.5;  // 33.3, 33.3 and 33.3 are percentages too.
  const double sum = std::accumulate(checked.assets.begin(), checked.assets.end(), 0.0,
                                     [](double total, const Asset& asset) { return total + asset.weight; });
  const bool is_mean = trade.payoff == Payoff::basket || trade.payoff == Payoff::geometric;
  if (!is_mean || checked.assets.size() < 2 || std::abs(sum - 100) > rounding) return;
  checked.warnings.push_back(
      fmt::format("weights: they sum to {:.6g}, and are never normalised; if they are percentages, write {}%",
                  sum, checked.assets[0].weight));
}

void warn_of_vol(std::string_view field, double vol, CheckedTrade& checked) {
  if (vol < most_usual_vol) return;
  checked.warnings.push_back(
      fmt::format("{0}: {1} is {2:.10g}% a year; if it is a percentage, write {1}%", field, vol, 100 * vol));
}

void warn_of_vols(const Trade& trade, CheckedTrade& checked) {
  double largest = 0;
  for (const Curve& vols : trade.vols) {
    const Ssvi* parameters = ssvi_of(vols);
    for (const double vol : parameters != nullptr ? parameters->atm.values : vols.values)
      largest = std::max(largest, vol);
  }
  warn_of_vol("vols", largest, checked);
  if (!trade.fx_vols.empty())
    warn_of_vol("fx_vols", *std::max_element(trade.fx_vols.begin(), trade.fx_vols.end()), checked);
}

void warn_of_maturity(const Trade& trade, CheckedTrade& checked) {
  if (trade.maturity.date || checked.maturity <= most_usual_years) return;
  checked.warnings.push_back(fmt::format(
      "maturity: {0} is in years; if it is in days, give a date or the tenor {0}D", checked.maturity));
}

/// A foreign rate replaces the rate in the drift. In the formula for a currency option it is the yield
/// instead.
void warn_of_currency_option(const Trade& trade, CheckedTrade& checked) {
  const auto drifts_apart = [&](const Asset& asset) {
    return asset.funding.total(checked.maturity) != checked.rate.total(checked.maturity);
  };
  if (!trade.fx_vols.empty() || std::none_of(checked.assets.begin(), checked.assets.end(), drifts_apart))
    return;
  checked.warnings.emplace_back(
      "foreign_rates: without fx_vols this is a quanto whose exchange rate is fixed; for an option on a "
      "currency, give its rate as dividends");
}

}  // namespace

void warn_of_implausible(const Trade& trade, CheckedTrade& checked) {
  warn_of_weights(trade, checked);
  warn_of_vols(trade, checked);
  warn_of_maturity(trade, checked);
  warn_of_currency_option(trade, checked);
}

}  // namespace wicker::pricing
