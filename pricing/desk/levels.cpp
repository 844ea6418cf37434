#include "pricing/desk/levels.hpp"

#include <algorithm>
#include <numeric>

#include "pricing/trade/underlying_terms.hpp"

namespace wicker::pricing {

std::vector<double> moved_spots(std::vector<double> spots, Moved moved, double factor) {
  for (std::size_t i = 0; i < spots.size(); ++i) {
    if (moved.value_or(i) == i) spots[i] *= factor;
  }
  return spots;
}

std::vector<NamedLevel> levels_along(const CheckedTrade& trade, const std::vector<double>& spots,
                                     Moved moved) {
  std::vector<NamedLevel> levels;
  const auto add = [&](const std::string& name, std::optional<double> level) {
    const auto is_above = [&](double factor) {
      return underlying_at(trade, moved_spots(spots, moved, factor)) > level;
    };
    double low = 0.1;
    double high = 4;
    const bool rises = is_above(high);
    if (!level || is_above(low) == rises) return;
    while (high - low > 1e-9) {
      const double middle = std::midpoint(low, high);
      (is_above(middle) == rises ? high : low) = middle;
    }
    const auto same = std::ranges::find(levels, low, &NamedLevel::factor);
    if (same == levels.end()) {
      levels.push_back({name, low});
    } else {
      same->name += ", " + name;
    }
  };
  add("strike", trade.strike);
  if (trade.barrier) {
    add("barrier", trade.barrier->lower);
    add("barrier", trade.barrier->upper);
  }
  if (trade.note) {
    const std::vector<Observation>& dates = trade.note->observations;
    add("coupon barrier", dates.front().coupon_barrier);
    const auto call =
        std::ranges::find_if(dates, [](const Observation& date) { return date.autocall_level.has_value(); });
    if (call != dates.end()) add("next autocall", call->autocall_level);
  }
  return levels;
}

}  // namespace wicker::pricing
