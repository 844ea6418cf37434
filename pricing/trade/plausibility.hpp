#pragma once

#include "pricing/trade/checked_trade.hpp"

namespace wicker::pricing {

/// Warns of values that can be priced, but are far more often a slip of units or of meaning.
void warn_of_implausible(const Trade& trade, CheckedTrade& checked);

}  // namespace wicker::pricing
