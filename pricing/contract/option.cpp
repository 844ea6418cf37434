#include "pricing/contract/option.hpp"

#include <algorithm>
#include <cmath>

#include "pricing/contract/splits.hpp"
#include "pricing/contract/watch.hpp"

namespace wicker::pricing {
namespace {

/// An option's states. It waits for its knock-in, or for the window of an American knock-out to open where
/// that changes what the wall holds. Only a live option can be exercised.
enum OptionField : int { waiting, live, option_fields };

class OptionContract {
 public:
  OptionContract(const CheckedTrade& trade, const ContractOptions& options)
      : trade_(trade),
        jumps_(options.jumps),
        watch_(trade, options),
        lowest_(lowest_underlying(trade)),
        sign_(trade.type == OptionType::call ? 1 : -1),
        rebate_(trade.barrier ? trade.barrier->rebate : 0),
        awaits_knock_in_(trade.barrier && trade.barrier->knock == Knock::in && !trade.barrier->knocked),
        american_(trade.exercise == Exercise::american && trade.exercise_start < trade.maturity) {}

  [[nodiscard]] pde::Timeline timeline() const {
    pde::Timeline timeline{.weights = std::vector<double>(option_fields), .wall = wall()};
    timeline.weights[awaits_knock_in_ || awaits_window() ? waiting : live] = 1;
    if (american_) timeline.obstacle = pde::Obstacle{trade_.exercise_start, live, exercise()};
    for (const double time : times()) {
      if (american_ && time > trade_.exercise_start && std::ranges::count(jumps_, time) > 0)
        timeline.dates.push_back({{time, true}, time, {pde::Choice{live, exercise()}}});
      timeline.dates.push_back({{time}, time, {split_at(time)}});
      if (may_exercise_on(time)) timeline.dates.back().events.emplace_back(pde::Choice{live, exercise()});
    }
    return timeline;
  }

 private:
  [[nodiscard]] pde::Affine exercise() const { return {.cash = -sign_ * trade_.strike, .slope = sign_}; }

  [[nodiscard]] bool may_exercise_on(double time) const {
    if (american_) return time == 0 && trade_.exercise_start == 0;
    return std::ranges::binary_search(trade_.exercise_times, time);
  }

  /// An American holder exercises an instant before a knock-out, if that pays more than the rebate.
  [[nodiscard]] double live_value_at(double level) const {
    return american_ && std::isfinite(level) ? std::max(rebate_, sign_ * (level - trade_.strike)) : rebate_;
  }

  [[nodiscard]] bool awaits_window() const {
    const std::optional<pde::Wall>& wall = watch_.wall();
    return wall && !awaits_knock_in_ && trade_.exercise_start > wall->start &&
           std::max(live_value_at(wall->lower), live_value_at(wall->upper)) > rebate_;
  }

  [[nodiscard]] std::optional<pde::Wall> wall() const {
    std::optional<pde::Wall> wall = watch_.wall();
    if (wall && awaits_knock_in_) {
      wall->holds = {{waiting, carried_to(live), carried_to(live)}};
    } else if (wall) {
      wall->holds = {{waiting, {rebate_}, {rebate_}},
                     {live, {live_value_at(wall->lower)}, {live_value_at(wall->upper)}}};
    }
    return wall;
  }

  /// Every time at which something may happen.
  [[nodiscard]] std::vector<double> times() const {
    std::vector<double> times = watch_.dates();
    times.insert(times.end(), trade_.exercise_times.begin(), trade_.exercise_times.end());
    times.push_back(trade_.maturity);
    if (american_) {
      times.push_back(trade_.exercise_start);
      std::ranges::copy_if(jumps_, std::back_inserter(times),
                           [&](double time) { return time < trade_.maturity; });
    }
    sort_distinct(times);
    return times;
  }

  [[nodiscard]] pde::Affine payoff(Band band) const {
    if (band.is_above(trade_.strike) != (sign_ > 0)) return {};
    return trade_.digital ? pde::Affine{*trade_.digital} : exercise();
  }

  [[nodiscard]] pde::Affine value_before(double time, int field, Band band) const {
    if (watch_.is_hit(time, band)) {
      if (!awaits_knock_in_) return {rebate_};
      field = live;
    }
    if (awaits_window() && time == trade_.exercise_start) field = live;
    if (time < trade_.maturity) return carried_to(field);
    return field == live ? payoff(band) : pde::Affine{rebate_};
  }

  [[nodiscard]] pde::Split split_at(double time) const {
    std::vector<pde::Level> levels = watch_.levels_at(time);
    // At the strike itself an option is not in the money.
    if (time == trade_.maturity) levels.push_back({trade_.strike, sign_ < 0});
    return split_of(std::move(levels), lowest_, option_fields,
                    [&](int field, Band band) { return value_before(time, field, band); });
  }

  const CheckedTrade& trade_;
  std::span<const double> jumps_;
  Watch watch_;
  double lowest_;
  double sign_;
  double rebate_;
  bool awaits_knock_in_;
  bool american_;
};

pde::Date last_payment(double time, double cash) {
  return {{time}, time, {pde::Split{.pieces = {{{cash}}}}}};
}

pde::Timeline knocked_out(const Barrier& barrier, double maturity) {
  pde::Timeline timeline{.weights = {1}};
  if (barrier.hit_today && barrier.rebate != 0) timeline.dates.push_back(last_payment(0, barrier.rebate));
  if (timeline.dates.empty() || maturity > 0) timeline.dates.push_back(last_payment(maturity, 0));
  return timeline;
}

}  // namespace

pde::Timeline option_timeline(const CheckedTrade& trade, const ContractOptions& options) {
  if (trade.barrier && trade.barrier->knock == Knock::out && trade.barrier->knocked)
    return knocked_out(*trade.barrier, trade.maturity);
  return OptionContract(trade, options).timeline();
}

}  // namespace wicker::pricing
