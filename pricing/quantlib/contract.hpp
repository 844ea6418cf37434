// QuantLib's payoffs and exercises as the fields of a Trade. Both throw QuantLib::Error for what has none.
#pragma once

#include <cstddef>

#include <ql/exercise.hpp>

#include "pricing/quantlib/daily_market.hpp"

namespace wicker::quantlib {

/// A trade with its payoff, type, strike and weights set.
[[nodiscard]] Trade read_payoff(QuantLib::Payoff& payoff, std::size_t assets);

void read_exercise(const QuantLib::Exercise& exercise, const DailyMarket& market, Trade& trade);

}  // namespace wicker::quantlib
