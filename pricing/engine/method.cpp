#include "pricing/engine/method.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "pricing/contract/contract.hpp"
#include "pricing/model/model.hpp"
#include "pricing/trade/correlation.hpp"
#include "pricing/trade/limits.hpp"

namespace wicker::pricing {

// Under a smile no axis can be frozen, and the drift of each asset must be one that the factors can give it.
std::optional<InputError> hindrance_to_grids(const CheckedTrade& trade) {
  const bool is_smile = has_smile(trade);
  if (is_smile && trade.average)
    return InputError("averaging_times", "no grid takes an average under a smile");
  if (!is_smile && (trade.assets.size() <= max_best_of_factors || Legs(trade, true).underlying().is_smooth()))
    return {};
  const std::size_t factors = independent_factors(trade);
  if (factors > max_best_of_factors) {
    return InputError(
        is_smile ? "vols" : "payoff",
        fmt::format("{} limited to {} independent factors on a grid, but these {} assets have {}",
                    is_smile ? "a smile is" : "max, min and ranked are", max_best_of_factors,
                    trade.assets.size(), factors));
  }
  const auto is_random = [&](const Asset& asset) { return asset.variance.total(trade.maturity) > 1e-24; };
  if (is_smile && factors < static_cast<std::size_t>(std::ranges::count_if(trade.assets, is_random)))
    return InputError("correlation", "no grid takes a singular correlation under a smile");
  return {};
}

bool has_choice(const CheckedTrade& trade) { return has_choice(timeline_of(trade)); }

}  // namespace wicker::pricing
