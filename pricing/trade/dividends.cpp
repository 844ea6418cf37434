#include "pricing/trade/dividends.hpp"

#include <map>

#include "pricing/market/price_map.hpp"
#include "pricing/trade/limits.hpp"
#include "pricing/trade/lists.hpp"
#include "pricing/trade/schedule.hpp"

namespace wicker::pricing {
namespace {

enum class DividendKind { cash, proportional };

/// They may come in any order. Two on one ex-date, such as a regular and a special one, become one.
std::vector<Dividend> checked_dividends(const Dividends& given, DividendKind kind, const Trade& trade,
                                        const CheckedTrade& checked, const Field& field) {
  if (given.times.size() != given.values.size())
    field.refuse("has {} times but {} values", given.times.size(), given.values.size());
  const Field times = field.member("times");
  const Field values = field.member("values");
  const std::vector<double> others = dates_of(checked);
  std::map<double, double> by_date;
  for (std::size_t k = 0; k < given.times.size(); ++k) {
    const double value = given.values[k];
    values[k].require_not_negative(value);
    if (kind == DividendKind::proportional && value >= 1) {
      values[k].refuse(
          "a fraction of the price must be below 1, but is {0}; if it is a percentage, write {0}%", value);
    }
    const double years =
        snapped(years_from_today(given.times[k], trade.valuation_date, times[k]), others, checked.maturity);
    if (years <= 0 || years > checked.maturity || value == 0) continue;
    double& total = by_date[years];
    total += kind == DividendKind::cash ? value : value * (1 - total);
  }
  if (by_date.size() > max_dividends)
    times.refuse("{} ex-dates up to maturity are more than the limit of {}", by_date.size(), max_dividends);
  std::vector<Dividend> dividends;
  dividends.reserve(by_date.size());
  for (const auto& [time, value] : by_date) dividends.push_back({time, value});
  return dividends;
}

}  // namespace

void check_dividends(const Trade& trade, CheckedTrade& checked) {
  for_each_asset(checked.assets, trade.proportional_dividends, Field("proportional_dividends"),
                 [&](Asset& asset, const Dividends& given, const Field& field) {
                   asset.proportional_dividends =
                       checked_dividends(given, DividendKind::proportional, trade, checked, field);
                 });
  for_each_asset(checked.assets, trade.cash_dividends, Field("cash_dividends"),
                 [&](Asset& asset, const Dividends& given, const Field& field) {
                   asset.cash_dividends = checked_dividends(given, DividendKind::cash, trade, checked, field);
                   const double left = PriceMap(asset).risky_spot();
                   if (left > 0) return;
                   field.refuse(
                       "those up to maturity are worth {:.6g} today, which leaves nothing of the spot, {}",
                       asset.spot - left, asset.spot);
                 });
}

}  // namespace wicker::pricing
