#pragma once

#include <optional>
#include <string>

#include "pricing/trade/checked_trade.hpp"

namespace wicker::pricing {

/// Why no grid can take a trade, as the field to blame and the cause. Empty if one can.
[[nodiscard]] std::optional<InputError> hindrance_to_grids(const CheckedTrade& trade);

/// Whether somebody decides anything, which the simulation cannot follow.
[[nodiscard]] bool has_choice(const CheckedTrade& trade);

}  // namespace wicker::pricing
