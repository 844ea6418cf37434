#pragma once

#include "pricing/trade/checked_trade.hpp"

namespace wicker::pricing {

/// Refuses a trade whose discount factors, forwards or spread of outcomes would leave double precision
/// somewhere on a grid.
void check_magnitudes(const CheckedTrade& trade);

/// The same for the amounts that it pays, and their discount factors.
void check_payments(const CheckedTrade& trade);

}  // namespace wicker::pricing
