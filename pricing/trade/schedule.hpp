// Dates and curves, from the forms that a trade gives them in to years from today.
#pragma once

#include <optional>
#include <string>

#include "pricing/trade/checked_trade.hpp"
#include "pricing/trade/field.hpp"

namespace wicker::pricing {

[[nodiscard]] std::string iso_text(Date date);

/// Fills in the maturity and the exercise fields of `checked`.
void check_schedule(const Trade& trade, CheckedTrade& checked);

void check_vol(double vol, const Field& field);

/// Rate x time, from zero rates.
[[nodiscard]] TermStructure integrated_rate(const Curve& curve, std::optional<Date> today,
                                            const Field& field);

/// Vol^2 x time, from Black vols.
[[nodiscard]] TermStructure integrated_variance(const Curve& curve, std::optional<Date> today,
                                                const Field& field);

}  // namespace wicker::pricing
