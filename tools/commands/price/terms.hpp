#pragma once

#include <wicker/trade.hpp>

#include "tools/report/table.hpp"

namespace wicker::tools {

/// A row for each field that the trade sets, apart from those of its assets.
[[nodiscard]] report::Table terms_table(const Trade& trade);

/// A row for each asset.
[[nodiscard]] report::Table assets_table(const Trade& trade);

}  // namespace wicker::tools
