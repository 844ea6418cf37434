// The fields that a trade takes from a market.
#pragma once

#include <string>
#include <vector>

#include "tools/input/market/market_file.hpp"
#include "tools/input/trade/given_fields.hpp"

namespace wicker::tools {

/// For a trade without spots: reads its names and takes their spots, by whose number the other lists are
/// read. Throws InputError.
void take_assets(const Given& names, const MarketFile& market, Trade& trade);

/// Fills in all that is still empty. Throws InputError.
[[nodiscard]] Trade completed_from(const MarketFile& market, Trade trade, std::vector<std::string>& warnings);

}  // namespace wicker::tools
