#include "pricing/market/surface.hpp"

#include <cmath>

#include "pricing/market/quotes/quote_forward.hpp"
#include "pricing/market/smile.hpp"
#include "pricing/trade/schedule.hpp"

namespace wicker {

Curve surface(Ssvi parameters) { return {std::make_shared<const Surface>(std::move(parameters))}; }

Curve surface(VolQuotes quotes) { return {std::make_shared<const Surface>(std::move(quotes))}; }

const Ssvi* ssvi_of(const Curve& vols) {
  return vols.surface ? std::get_if<Ssvi>(&vols.surface->given()) : nullptr;
}

const VolQuotes* quotes_of(const Curve& vols) {
  return vols.surface ? std::get_if<VolQuotes>(&vols.surface->given()) : nullptr;
}

std::vector<std::vector<double>> implied_vols(const Trade& trade, std::size_t asset,
                                              const std::vector<Time>& times,
                                              const std::vector<double>& strikes) {
  using pricing::Field;
  const pricing::CheckedTrade checked = pricing::check_trade(trade, true);
  if (asset >= checked.assets.size()) {
    Field("asset").refuse("is {}, but the trade's are numbered from 0 to {}", asset,
                          checked.assets.size() - 1);
  }
  for (std::size_t m = 0; m < strikes.size(); ++m) Field("strikes")[m].require_positive(strikes[m]);
  const pricing::Asset& own = checked.assets[asset];
  const pricing::QuoteForward forward(trade, checked, asset, 1);
  std::vector<std::vector<double>> rows(times.size());
  for (std::size_t n = 0; n < times.size(); ++n) {
    const double years = pricing::years_from_today(times[n], trade.valuation_date, Field("times")[n]);
    if (years <= 0) Field("times")[n].refuse("{} is not after today", pricing::time_text(times[n]));
    const pricing::PriceParts parts = forward.at(years);
    for (const double strike : strikes) {
      const std::optional<double> k = pricing::log_moneyness(strike, parts);
      const double variance =
          k && own.smile ? own.smile->total_variance(*k, years) : own.variance.total(years);
      rows[n].push_back(k ? std::sqrt(variance / years) : unset);
    }
  }
  return rows;
}

}  // namespace wicker
