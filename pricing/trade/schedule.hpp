// Dates and curves, from the forms that a trade gives them in to years from today.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "pricing/trade/checked_trade.hpp"
#include "pricing/trade/field.hpp"

namespace wicker::pricing {

[[nodiscard]] std::string iso_text(Date date);

/// As it was given.
[[nodiscard]] std::string time_text(const Time& time);

[[nodiscard]] double years_from_today(const Time& time, std::optional<Date> today, const Field& field);

/// The same, for a time that may be past but may not follow maturity.
[[nodiscard]] double years_to_maturity(const Time& time, const Trade& trade, double maturity,
                                       const Field& field);

/// The same, for a list that must increase.
[[nodiscard]] std::vector<double> increasing_years(const std::vector<Time>& times, const Trade& trade,
                                                   double maturity, const Field& field);

/// The one of the increasing `dates` that is `years` but for rounding, as 0.083333 is 21 / 252; else `years`.
[[nodiscard]] double snapped(double years, std::span<const double> dates, double maturity);

/// The dates of exercise, averaging, observation and dividends that are filled in so far, and maturity.
[[nodiscard]] std::vector<double> dates_of(const CheckedTrade& trade);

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
