// The spots at which the underlying meets the levels that a trade names.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "pricing/trade/checked_trade.hpp"

namespace wicker::pricing {

/// Spots that are multiplied by one factor: that of an asset, or else all.
using Moved = std::optional<std::size_t>;

[[nodiscard]] std::vector<double> moved_spots(std::vector<double> spots, Moved moved, double factor);

struct NamedLevel {
  std::string name;
  double factor = 0;  ///< Of the moved spots, at which U meets the level.
};

/// The strike, the barriers, and a note's next coupon barrier and autocall level, if a factor from 0.1 to 4
/// reaches them. Equal ones share an entry.
[[nodiscard]] std::vector<NamedLevel> levels_along(const CheckedTrade& trade,
                                                   const std::vector<double>& spots, Moved moved);

}  // namespace wicker::pricing
