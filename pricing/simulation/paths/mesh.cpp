#include "pricing/simulation/paths/mesh.hpp"

#include <algorithm>
#include <cmath>

#include "pricing/market/price_map.hpp"

namespace wicker::pricing::simulation {
namespace {

/// The least number of steps of the coarsest mesh, where steps are not exact.
constexpr double coarsest_steps = 4;
/// A smile is as narrow as sqrt(t), so under one the steps are equal in t^(1 / this).
constexpr double smile_grading = 4;

void append(const std::vector<double>& more, std::vector<double>& times) {
  times.insert(times.end(), more.begin(), more.end());
}

std::vector<double> carry_bends(const CheckedTrade& trade) {
  std::vector<double> times = bends(trade.rate, trade.maturity);
  for (const Asset& asset : trade.assets) {
    append(bends(asset.funding, trade.maturity), times);
    append(bends(asset.dividend, trade.maturity), times);
  }
  append(ex_dates_of(trade), times);
  return times;
}

/// The times that every mesh has. Only a wall sees how the forwards get from one to the next.
std::vector<double> fixed_times(const CheckedTrade& trade, const pde::Timeline& timeline) {
  std::vector<double> times = timeline.wall ? carry_bends(trade) : std::vector<double>();
  times.push_back(0);
  for (const pde::Date& date : timeline.dates) times.push_back(date.moment.time);
  for (const Asset& asset : trade.assets) append(bends(asset.variance, trade.maturity), times);
  if (trade.average) append(trade.average->times, times);
  sort_distinct(times);
  return times;
}

bool is_lognormal(const CheckedTrade& trade) {
  return (trade.assets.size() == 1 || trade.payoff == Payoff::geometric) && !has_smile(trade) &&
         std::ranges::all_of(trade.assets, [](const Asset& asset) { return asset.cash_dividends.empty(); });
}

double variance_share(const CheckedTrade& trade, double time) {
  double sum = 0;
  for (const Asset& asset : trade.assets) {
    if (const double whole = asset.variance.total(trade.maturity); whole > 0)
      sum += asset.variance.total(time) / whole;
  }
  // A trace of the calendar keeps the clock going where every vol is 0.
  return sum / static_cast<double>(trade.assets.size()) + 1e-6 * time / trade.maturity;
}

}  // namespace

// A Brownian bridge knows the chance that one lognormal has crossed one level, but not when.
bool steps_are_exact(const CheckedTrade& trade, const pde::Timeline& timeline) {
  if (trade.maturity == 0) return true;
  if (has_smile(trade)) return false;
  if (!timeline.wall) return true;
  const pde::Wall& wall = *timeline.wall;
  return is_lognormal(trade) && (std::isinf(wall.lower) || std::isinf(wall.upper)) &&
         std::ranges::all_of(wall.holds,
                             [](const auto& hold) { return hold.below.cash == 0 && hold.above.cash == 0; });
}

Mesh mesh_of(const CheckedTrade& trade, const pde::Timeline& timeline, int halvings) {
  const std::vector<double> fixed = fixed_times(trade, timeline);
  const double grading = has_smile(trade) ? smile_grading : 1;
  const double density = steps_are_exact(trade, timeline) ? 0 : coarsest_steps;
  Mesh mesh{.times = {0}, .clock = {0}, .halvings = halvings, .first_event = fixed.size() > 1 ? fixed[1] : 0};
  for (const double time : carry_bends(trade)) mesh.first_event = std::min(mesh.first_event, time);
  for (std::size_t k = 1; k < fixed.size(); ++k) {
    const double from = std::pow(fixed[k - 1] / trade.maturity, 1 / grading);
    const double to = std::pow(fixed[k] / trade.maturity, 1 / grading);
    const int steps = std::max(static_cast<int>(std::ceil(density * (to - from) - 0.01)), 1) << halvings;
    for (int n = 1; n <= steps; ++n) {
      const double time = trade.maturity * std::pow(std::lerp(from, to, 1.0 * n / steps), grading);
      mesh.times.push_back(n == steps ? fixed[k] : std::clamp(time, mesh.times.back(), fixed[k]));
      mesh.clock.push_back(std::max(variance_share(trade, mesh.times.back()), mesh.clock.back()));
    }
  }
  return mesh;
}

}  // namespace wicker::pricing::simulation
