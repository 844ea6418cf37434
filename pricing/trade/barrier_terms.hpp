#pragma once

#include "pricing/trade/checked_trade.hpp"

namespace wicker::pricing {

/// Fills in the barrier of an option or a note. Needs the legs and every other date of the trade. What it
/// sees today is settled here, so the times that it leaves are all after today.
void check_barrier(const Trade& trade, CheckedTrade& checked);

}  // namespace wicker::pricing
