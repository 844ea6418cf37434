// The terms that define the underlying U: weights, fixings, ranks and averages.
#pragma once

#include <vector>

#include "pricing/trade/checked_trade.hpp"
#include "pricing/trade/field.hpp"

namespace wicker::pricing {

/// Fills in the weights, the initial spots and the rank weights.
void check_legs(const Trade& trade, CheckedTrade& checked);

/// Needs the schedule.
void check_average(const Trade& trade, CheckedTrade& checked);

/// Checks a strike, barrier or trigger. Refuses one that is a price or a percentage where U is a fraction.
void check_level(double level, const Trade& trade, const CheckedTrade& checked, const Field& field);

/// U at these spots, before any averaging.
[[nodiscard]] double underlying_at(const CheckedTrade& trade, const std::vector<double>& spots);
[[nodiscard]] double underlying_today(const CheckedTrade& trade);

/// Whether U is positive on every path.
[[nodiscard]] bool has_positive_underlying(const CheckedTrade& trade);

}  // namespace wicker::pricing
