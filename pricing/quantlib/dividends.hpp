#pragma once

#include <string>
#include <vector>

#include "pricing/quantlib/daily_market.hpp"

namespace wicker::quantlib {

/// Sets the cash and the proportional dividends of `trade`, from a schedule for each asset or from none.
void read_dividends(const std::vector<QuantLib::DividendSchedule>& schedules, const DailyMarket& market,
                    Trade& trade, std::vector<std::string>& warnings);

}  // namespace wicker::quantlib
