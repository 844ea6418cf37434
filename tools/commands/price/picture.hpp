#pragma once

#include <string>

#include <wicker/pricing.hpp>

namespace wicker::tools {

/// The page of a trade that has been priced. Its plots take further prices, at a loose tolerance, for at most
/// options.max_seconds in all.
[[nodiscard]] std::string trade_page(const Trade& trade, const Result& result, const Options& options);

}  // namespace wicker::tools
