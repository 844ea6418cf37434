#include "pricing/quantlib/dividends.hpp"

namespace wicker::quantlib {

void read_dividends(const std::vector<QuantLib::DividendSchedule>& schedules, const DailyMarket& market,
                    Trade& trade, std::vector<std::string>& warnings) {
  for (std::size_t i = 0; i < schedules.size(); ++i) {
    Dividends& cash = trade.cash_dividends.emplace_back();
    Dividends& proportional = trade.proportional_dividends.emplace_back();
    for (const auto& dividend : schedules[i]) {
      if (dividend->date() == market.valuation_date()) {
        warnings.push_back("a dividend of process " + std::to_string(i) +
                           " goes ex on the valuation date, and is taken to be out of the spot already");
      }
      if (dividend->date() <= market.valuation_date()) continue;
      // With a nominal it is an amount of cash, as QuantLib's finite differences read it.
      const auto* fractional = dynamic_cast<const QuantLib::FractionalDividend*>(dividend.get());
      const bool is_cash = fractional == nullptr || fractional->nominal() != QuantLib::Null<QuantLib::Real>();
      Dividends& list = is_cash ? cash : proportional;
      list.times.emplace_back(market.time(dividend->date()));
      list.values.push_back(is_cash ? dividend->amount() : fractional->rate());
    }
  }
}

}  // namespace wicker::quantlib
