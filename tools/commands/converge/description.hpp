#pragma once

#include <string>

#include "pricing/trade/checked_trade.hpp"

namespace wicker::tools::converge {

/// The terms that bear on convergence, as in "European put on one asset, with a smile; strike 100, maturity
/// 1".
[[nodiscard]] std::string trade_description(const pricing::CheckedTrade& trade);

}  // namespace wicker::tools::converge
