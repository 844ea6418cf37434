#pragma once

#include <cstddef>

namespace wicker::pricing {

inline constexpr std::size_t max_assets = 100;
inline constexpr std::size_t max_best_of_factors = 6;
inline constexpr std::size_t max_exercise_dates = 10'000;
inline constexpr double max_vol = 5;
/// More years than this are a calendar year or a spreadsheet's serial date.
inline constexpr double max_years = 1000;

}  // namespace wicker::pricing
