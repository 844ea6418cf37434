#pragma once

#include <cstddef>

namespace wicker::pricing {

inline constexpr std::size_t max_assets = 100;
/// Of a max, min or ranked payoff on a grid.
inline constexpr std::size_t max_best_of_factors = 6;
inline constexpr std::size_t max_exercise_dates = 10'000;
/// Of a barrier, listed or daily. This and the limits below count only what is not yet past.
inline constexpr std::size_t max_monitoring_dates = 10'000;
inline constexpr std::size_t max_observations = 2'000;
/// Of a note with both memory and an issuer's call, which needs a field for each count of missed coupons.
inline constexpr std::size_t max_callable_memory_observations = 64;
/// Assets x averaging times.
inline constexpr std::size_t max_average_legs = 1'500;
/// Of one kind, for one asset, up to maturity.
inline constexpr std::size_t max_dividends = 1'000;
inline constexpr double max_vol = 5;
/// More years than this are a calendar year or a spreadsheet's serial date.
inline constexpr double max_years = 1000;

}  // namespace wicker::pricing
