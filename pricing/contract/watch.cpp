#include "pricing/contract/watch.hpp"

#include <algorithm>

namespace wicker::pricing {

Watch::Watch(const CheckedTrade& trade, const ContractOptions& options) {
  if (!trade.barrier || trade.barrier->knocked) return;
  const Barrier& barrier = *trade.barrier;
  if (barrier.lower && *barrier.lower > lowest_underlying(trade)) lower_ = barrier.lower;
  upper_ = barrier.upper;
  if (!lower_ && !upper_) return;

  dates_ = barrier.times;
  pde::Wall wall;
  wall.lower = lower_.value_or(wall.lower);
  wall.upper = upper_.value_or(wall.upper);
  if (barrier.rule == Monitoring::Rule::continuous && trade.maturity > 0) wall_ = wall;
  if (barrier.rule == Monitoring::Rule::daily && dates_.size() > options.daily_dates) {
    wall.spacing = trade.maturity / static_cast<double>(dates_.size());
    dates_.resize(options.daily_dates);
    wall.start = dates_.empty() ? 0 : dates_.back();
    wall_ = wall;
  }
  // A jump may take U through the wall, before anything else happens at that time.
  for (const double jump : options.jumps) {
    if (wall_ && (wall.spacing == 0 || jump == trade.maturity)) dates_.push_back(jump);
  }
  sort_distinct(dates_);
}

bool Watch::has_date(double time) const { return std::ranges::binary_search(dates_, time); }

std::vector<pde::Level> Watch::levels_at(double time) const {
  std::vector<pde::Level> levels;
  if (!has_date(time)) return levels;
  if (lower_) levels.push_back({*lower_, false});
  if (upper_) levels.push_back({*upper_, true});
  return levels;
}

bool Watch::is_hit(double time, Band band) const {
  return has_date(time) && ((lower_ && !band.is_above(*lower_)) || (upper_ && band.is_above(*upper_)));
}

}  // namespace wicker::pricing
