// Where the holder of an option exercises, found from prices alone: there, holding on is worth no more than
// the payoff.
#pragma once

#include <vector>

#include "pricing/desk/levels.hpp"
#include "pricing/desk/repricer.hpp"

namespace wicker::pricing {

struct Span {
  double low = 0;
  double high = 0;
};

/// One line through the region.
struct Transect {
  Span across;              ///< The times, or the factors of the first spot, that it stands for.
  std::vector<Span> spans;  ///< The factors of the moved spots at which the option is exercised.
};

struct ExerciseRegion {
  Moved moved;
  Span range;                     ///< Of the factors that were searched.
  std::vector<Transect> lines{};  ///< Without those that ran out of time.
};

/// When exercise before maturity is first allowed; empty if never.
[[nodiscard]] std::optional<double> first_exercise(const CheckedTrade& trade);

/// Against time. A basket moves as a whole; where the ranks or signs of the legs matter, the first asset
/// moves alone.
[[nodiscard]] ExerciseRegion region_over_time(const Trade& trade, const CheckedTrade& checked,
                                              Repricer& repricer);

/// The second of two spots against the first, at a time of exercise.
[[nodiscard]] ExerciseRegion region_map(const Trade& trade, const CheckedTrade& checked, double years,
                                        Repricer& repricer);

}  // namespace wicker::pricing
