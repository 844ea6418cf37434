#include "pricing/simulation/paths/crossing.hpp"

#include <algorithm>
#include <cmath>

#include "pricing/trade/underlying_terms.hpp"

namespace wicker::pricing::simulation {
namespace {

/// Stands for a variance of 0, so that it can be divided by.
constexpr double least_variance = 1e-300;

bool any_leg_decides(const CheckedTrade& trade, double inwards) {
  if (std::ranges::any_of(trade.assets, [](const Asset& asset) { return asset.weight == 0; })) return false;
  const bool alone = trade.assets.size() == 1;
  switch (trade.payoff) {
    case Payoff::basket:
      return alone;
    case Payoff::max:
      return alone || inwards < 0;
    case Payoff::min:
      return alone || inwards > 0;
    case Payoff::geometric:
    case Payoff::ranked:
      break;
  }
  return false;
}

}  // namespace

std::vector<WallSide> sides_of(const CheckedTrade& trade, const pde::Timeline& timeline) {
  std::vector<WallSide> sides;
  if (!timeline.wall) return sides;
  for (const WallSide& side : {WallSide{timeline.wall->lower, 1}, WallSide{timeline.wall->upper, -1}}) {
    if (std::isfinite(side.level))
      sides.push_back({side.level, side.inwards, any_leg_decides(trade, side.inwards)});
  }
  return sides;
}

Crossing::Crossing(const CheckedTrade& trade, const Loadings& loadings, WallSide side, std::size_t index)
    : loadings_(loadings),
      side_(side),
      index_(index),
      in_logs_(side.level > 0 && has_positive_underlying(trade)),
      gaps_(side.by_legs ? trade.assets.size() : 1),
      exposures_(side.by_legs ? 0 : trade.assets.size()),
      earlier_exposures_(exposures_) {}

const Row& Crossing::survival(const Stop& stop, const Rows& factors, Observer& observer) {
  rows().fill(1, survival_);
  if (side_.by_legs) {
    cross_by_legs(stop, factors);
  } else {
    cross_as_one(stop, factors, observer);
  }
  return survival_;
}

void Crossing::cross_by_legs(const Stop& stop, const Rows& factors) {
  for (std::size_t i = 0; i < factors.size(); ++i) {
    const double inwards = side_.inwards * stop.legs[i].sign;
    rows().affine(inwards, factors[i], -inwards * stop.factors_at_wall[index_][i], gap_);
    const bool moved = !stop.moves.empty();
    const double variance = (moved ? stop.moves[i].variance : 0) + least_variance;
    rows().survive(2 / variance, moved ? gaps_[i] : gap_, gap_, survival_);
    gaps_[i] = gap_;
  }
}

void Crossing::cross_as_one(const Stop& stop, const Rows& factors, Observer& observer) {
  std::swap(exposures_, earlier_exposures_);
  observer.observe(stop.legs, factors, gap_, exposures_);
  if (in_logs_) {
    for (Row& exposure : exposures_) rows().divide(exposure, gap_, exposure);
    rows().log(gap_, gap_);
  }
  rows().affine(side_.inwards, gap_, -side_.inwards * (in_logs_ ? std::log(side_.level) : side_.level), gap_);
  if (stop.moves.empty()) {
    rows().survive(2 / least_variance, gap_, gap_, survival_);
  } else {
    Row variance;
    step_variance(stop, variance);
    rows().divide(gaps_[0], variance, gaps_[0]);
    rows().survive(2, gaps_[0], gap_, survival_);
  }
  gaps_[0] = gap_;
}

void Crossing::step_variance(const Stop& stop, Row& variance) {
  Rows& means = earlier_exposures_;
  for (std::size_t i = 0; i < means.size(); ++i) {
    add_row(1, exposures_[i], means[i]);
    rows().affine(std::sqrt(stop.moves[i].variance) / 2, means[i], 0, means[i]);
  }
  rows().fill(least_variance, variance);
  for (const std::vector<double>& motion : loadings_.by_motion) {
    rows().fill(0, spare_);
    rows().add(1, motion, means.data(), spare_);
    rows().multiply(spare_, spare_, spare_);
    add_row(1, spare_, variance);
  }
}

}  // namespace wicker::pricing::simulation
