#pragma once

#include <string>
#include <vector>

#include <wicker/trade.hpp>

#include "tools/input/market/market_file.hpp"
#include "tools/input/market/market_files.hpp"
#include "tools/input/text/date.hpp"
#include "tools/input/trade/given_fields.hpp"

namespace wicker::tools {

/// Reads the given fields in the order of their table, each as the type of its member asks. Throws
/// InputError, and adds to `warnings` whatever it ignores or assumes. The rest comes from the `market`,
/// unless that is null.
[[nodiscard]] Trade parse_trade(GivenFields& given, DecimalMark mark, const DateEvidence& dates,
                                MarketFiles& files, const MarketFile* market,
                                std::vector<std::string>& warnings);

}  // namespace wicker::tools
