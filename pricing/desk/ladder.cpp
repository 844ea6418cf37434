#include "pricing/desk/ladder.hpp"

#include <algorithm>
#include <cmath>

namespace wicker::pricing {

Ladder spot_ladder(const Trade& trade, const CheckedTrade& checked, Moved moved, Repricer& repricer) {
  constexpr unsigned steps = 32;
  Ladder ladder{moved, levels_along(checked, trade.spots, moved)};
  double low = 0.5;
  double high = 1.5;
  for (const NamedLevel& level : ladder.levels) {
    low = std::min(low, 0.9 * level.factor);
    high = std::max(high, 1.1 * level.factor);
  }
  // Coarse before fine, so that a ladder that runs out of time still spans the range.
  std::vector<double> factors{low, high};
  for (unsigned stride = steps / 2; stride > 0; stride /= 2) {
    for (unsigned k = stride; k < steps; k += 2 * stride)
      factors.push_back(std::lerp(low, high, static_cast<double>(k) / steps));
  }
  // Delta jumps at a barrier that is always watched.
  for (const NamedLevel& level : ladder.levels) {
    if (checked.barrier) factors.insert(factors.end(), {0.999 * level.factor, 1.001 * level.factor});
  }
  std::vector<std::optional<Result>> results(factors.size());
  repricer.for_each(factors.size(), [&](std::size_t k) {
    Trade variant = trade;
    variant.spots = moved_spots(trade.spots, moved, factors[k]);
    results[k] = repricer(variant);
  });
  for (std::size_t k = 0; k < factors.size(); ++k) {
    if (const std::optional<Result>& result = results[k])
      ladder.rungs.push_back({factors[k], result->price, result->greeks.delta});
  }
  std::ranges::sort(ladder.rungs, {}, &Rung::factor);
  return ladder;
}

}  // namespace wicker::pricing
