#include "pricing/desk/exercise_region.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "pricing/desk/aged.hpp"
#include "pricing/trade/underlying_terms.hpp"

namespace wicker::pricing {
namespace {

constexpr std::size_t lines_per_region = 32;

/// The option as it stands on one line, with the spots at a factor of 1.
using LineOption = std::function<Trade(const Span& across)>;

/// Empty if there is no price.
std::optional<bool> is_exercised(Trade option, const CheckedTrade& checked, Moved moved, double factor,
                                 Repricer& repricer) {
  // Of the payoff. Price and payoff meet with one slope, so the edge is off by about the root of this.
  constexpr double slack = 1e-5;
  option.spots = moved_spots(option.spots, moved, factor);
  const double level = underlying_at(checked, option.spots);
  const double payoff = checked.type == OptionType::call ? level - checked.strike : checked.strike - level;
  const bool is_dead = option.knock && (level <= option.lower_barrier.value_or(-HUGE_VAL) ||
                                        level >= option.upper_barrier.value_or(HUGE_VAL));
  if (payoff <= 0 || is_dead) return false;
  const std::optional<Result> held = repricer(option);
  if (!held) return repricer.was_cut_short() ? std::nullopt : std::optional(false);
  return held->price <= payoff * (1 + slack);
}

/// Scans the range, and bisects wherever the answer changes.
std::optional<std::vector<Span>> spans_where(const std::function<std::optional<bool>(double)>& holds,
                                             const Span& range) {
  constexpr int intervals = 10;
  constexpr int halvings = 6;
  std::vector<Span> spans;
  bool before = false;
  for (int k = 0; k <= intervals; ++k) {
    const auto point = [&](int index) {
      return std::lerp(range.low, range.high, static_cast<double>(index) / intervals);
    };
    Span step{point(std::max(0, k - 1)), point(k)};
    const std::optional<bool> here = holds(step.high);
    if (!here) return std::nullopt;
    if (*here == before) continue;
    for (int halving = 0; k > 0 && halving < halvings; ++halving) {
      const double middle = std::midpoint(step.low, step.high);
      const std::optional<bool> there = holds(middle);
      if (!there) return std::nullopt;
      (*there == before ? step.low : step.high) = middle;
    }
    const double edge = std::midpoint(step.low, step.high);
    if (before) {
      spans.back().high = edge;
    } else {
      spans.push_back({edge, range.high});
    }
    before = *here;
  }
  return spans;
}

void fill_region(const std::vector<Span>& places, const LineOption& option_on, const CheckedTrade& checked,
                 Repricer& repricer, ExerciseRegion& region) {
  // Every fourth line first, so that a region that runs out of time is still seen throughout.
  std::vector<std::size_t> order(places.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [](std::size_t k) { return k % 4 == 0 ? 0 : 1 + k % 2; });
  std::vector<std::optional<std::vector<Span>>> found(places.size());
  repricer.for_each(places.size(), [&](std::size_t job) {
    const Trade option = option_on(places[order[job]]);
    found[order[job]] = spans_where(
        [&](double factor) { return is_exercised(option, checked, region.moved, factor, repricer); },
        region.range);
  });
  for (std::size_t k = 0; k < places.size(); ++k) {
    if (const std::optional<std::vector<Span>>& spans = found[k]) region.lines.push_back({places[k], *spans});
  }
}

std::vector<Span> equal_parts(const Span& whole) {
  const auto edge = [&](std::size_t k) {
    return std::lerp(whole.low, whole.high, static_cast<double>(k) / lines_per_region);
  };
  std::vector<Span> parts(lines_per_region);
  for (std::size_t k = 0; k < parts.size(); ++k) parts[k] = {edge(k), edge(k + 1)};
  return parts;
}

/// The moments just before the first ex-dates, which may be the only ones at which a call is exercised.
std::vector<double> eves_of_dividends(const CheckedTrade& trade) {
  constexpr double lead = 2e-6;  // About a minute.
  std::vector<double> eves;
  for (const Asset& asset : trade.assets) {
    for (const std::vector<Dividend>* dividends : {&asset.cash_dividends, &asset.proportional_dividends}) {
      for (const Dividend& dividend : *dividends) eves.push_back(dividend.time - lead);
    }
  }
  std::erase_if(eves, [&](double time) { return time < trade.exercise_start; });
  sort_distinct(eves);
  eves.resize(std::min(eves.size(), lines_per_region));
  return eves;
}

/// Around today's spots and the strike.
Span search_range(const Trade& trade, const CheckedTrade& checked, Moved moved) {
  Span range{0.2, 2};
  for (const NamedLevel& level : levels_along(checked, trade.spots, moved)) {
    if (level.name.starts_with("strike"))
      range = {0.2 * std::min(1.0, level.factor), 2 * std::max(1.0, level.factor)};
  }
  return range;
}

}  // namespace

std::optional<double> first_exercise(const CheckedTrade& trade) {
  if (trade.barrier && trade.barrier->knock == Knock::out && trade.barrier->knocked) return std::nullopt;
  if (trade.exercise == Exercise::american && trade.exercise_start < trade.maturity)
    return trade.exercise_start;
  if (trade.exercise_times.empty()) return std::nullopt;
  return trade.exercise_times.front();
}

ExerciseRegion region_over_time(const Trade& trade, const CheckedTrade& checked, Repricer& repricer) {
  const bool is_sum = checked.payoff == Payoff::basket || checked.payoff == Payoff::geometric;
  const bool is_whole =
      is_sum && std::ranges::all_of(checked.assets, [](const Asset& asset) { return asset.weight >= 0; });
  const Moved moved = is_whole && checked.assets.size() > 1 ? Moved() : Moved(0);
  ExerciseRegion region{moved, search_range(trade, checked, moved)};
  std::vector<Span> times;
  if (checked.exercise == Exercise::american) {
    times = equal_parts({checked.exercise_start, checked.maturity});
    for (const double time : eves_of_dividends(checked)) times.push_back({time, time});
  } else {
    const std::vector<double>& dates = checked.exercise_times;
    for (std::size_t k = 0; k < dates.size(); k += 1 + (dates.size() - 1) / lines_per_region)
      times.push_back({dates[k], dates[k]});
  }
  fill_region(
      times,
      [&](const Span& when) { return aged_option(trade, checked, std::midpoint(when.low, when.high)); },
      checked, repricer, region);
  return region;
}

ExerciseRegion region_map(const Trade& trade, const CheckedTrade& checked, double years, Repricer& repricer) {
  ExerciseRegion region{1, search_range(trade, checked, 1)};
  const Trade aged = aged_option(trade, checked, years);
  const auto option_on = [&](const Span& first) {
    Trade option = aged;
    option.spots[0] *= std::midpoint(first.low, first.high);
    return option;
  };
  fill_region(equal_parts(search_range(trade, checked, 0)), option_on, checked, repricer, region);
  return region;
}

}  // namespace wicker::pricing
