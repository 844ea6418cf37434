// What the way in which a trade is written says beyond its numbers.
#pragma once

#include <string>
#include <vector>

#include <wicker/trade.hpp>

#include "tools/input/trade/given_fields.hpp"

namespace wicker::tools {

/// A "spread" of two assets without weights is the first less the second. Throws InputError for more assets.
void set_spread_weights(const GivenFields& given, Trade& trade, std::vector<std::string>& warnings);

/// A strike or barrier of "100%" is 1, which is meant only where the underlying is near 1. Throws InputError
/// where it is far larger.
void check_percent_levels(const GivenFields& given, const Trade& trade, std::vector<std::string>& warnings);

}  // namespace wicker::tools
