#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "pricing/trade/checked_trade.hpp"

namespace wicker::pricing {

/// The correlation matrix of the trade, as CheckedTrade holds it. A repair is reported in `warnings`.
[[nodiscard]] std::vector<double> checked_correlation(const Trade& trade, bool repair,
                                                      std::vector<std::string>& warnings);

/// The rank of the covariance of the log-returns to maturity.
[[nodiscard]] std::size_t independent_factors(const CheckedTrade& trade);

}  // namespace wicker::pricing
