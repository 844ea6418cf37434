// A trade's value and delta as spots move.
#pragma once

#include <vector>

#include "pricing/desk/levels.hpp"
#include "pricing/desk/repricer.hpp"

namespace wicker::pricing {

struct Rung {
  double factor = 1;
  double value = 0;
  std::vector<double> delta{};
};

struct Ladder {
  Moved moved;
  std::vector<NamedLevel> levels;
  std::vector<Rung> rungs{};  ///< Increasing, without those that have no price.
};

/// From half the spots to one and a half, and further to take in the levels. The `repricer` must give delta.
[[nodiscard]] Ladder spot_ladder(const Trade& trade, const CheckedTrade& checked, Moved moved,
                                 Repricer& repricer);

}  // namespace wicker::pricing
