#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "pricing/trade/checked_trade.hpp"
#include "pricing/trade/field.hpp"

namespace wicker::pricing {

/// Checks and fits the quotes of `surface`, which `field` names, for one asset. Throws InputError.
void set_quoted_smile(const Surface& surface, const Trade& trade, const Field& field, std::size_t asset,
                      CheckedTrade& checked, std::vector<std::string>& warnings);

}  // namespace wicker::pricing
