#include "pricing/market/quotes/quote_forward.hpp"

#include <algorithm>
#include <cmath>

#include "pricing/trade/schedule.hpp"

namespace wicker::pricing {
namespace {

/// Appends those that check_dividends has found sound, but left out.
void add_later_dividends(const std::vector<Dividends>& lists, std::size_t asset, const Trade& trade,
                         double maturity, std::vector<Dividend>& dividends) {
  if (lists.empty()) return;
  const Dividends& given = lists[lists.size() == 1 ? 0 : asset];
  for (std::size_t n = 0; n < given.times.size(); ++n) {
    const double years = years_from_today(given.times[n], trade.valuation_date, Field("dividends"));
    if (snapped(years, {&maturity, 1}, maturity) > maturity) dividends.push_back({years, given.values[n]});
  }
}

}  // namespace

QuoteForward::QuoteForward(const Trade& trade, const CheckedTrade& checked, std::size_t asset, double unit)
    : asset_(checked.assets[asset]), maturity_(checked.maturity) {
  add_later_dividends(trade.cash_dividends, asset, trade, maturity_, asset_.cash_dividends);
  add_later_dividends(trade.proportional_dividends, asset, trade, maturity_, asset_.proportional_dividends);
  asset_.quanto = 0;
  asset_.spot /= unit;
  for (Dividend& dividend : asset_.cash_dividends) dividend.value /= unit;
}

PriceParts QuoteForward::at(double years) const {
  Asset asset = asset_;
  std::erase_if(asset.cash_dividends,
                [&](const Dividend& dividend) { return dividend.time > std::max(years, maturity_); });
  return PriceMap(asset).at({years});
}

std::optional<double> log_moneyness(double strike, const PriceParts& parts) {
  if (strike <= parts.escrow) return std::nullopt;
  const double k = std::log((strike - parts.escrow) / parts.forward);
  return std::isfinite(k) ? std::optional(k) : std::nullopt;
}

}  // namespace wicker::pricing
