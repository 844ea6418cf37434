#pragma once

#include "pricing/trade/checked_trade.hpp"

namespace wicker::pricing {

/// Fills in both kinds of discrete dividends: those that go ex after today and no later than maturity. Needs
/// the curves, and the dates of exercise, averaging and observation.
void check_dividends(const Trade& trade, CheckedTrade& checked);

}  // namespace wicker::pricing
