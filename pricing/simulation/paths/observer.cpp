#include "pricing/simulation/paths/observer.hpp"

#include <algorithm>
#include <limits>

namespace wicker::pricing::simulation {
namespace {

std::vector<double> combining_weights(const CheckedTrade& trade) {
  std::vector<double> weights(trade.assets.size());
  switch (trade.payoff) {
    case Payoff::basket:
      std::ranges::fill(weights, 1);
      break;
    case Payoff::geometric:
      std::ranges::transform(trade.assets, weights.begin(), &Asset::weight);
      break;
    case Payoff::max:
      weights.front() = 1;
      break;
    case Payoff::min:
      weights.back() = 1;
      break;
    case Payoff::ranked:
      weights = trade.rank_weights;
      break;
  }
  return weights;
}

bool is_exponential(const Leg& leg) { return leg.sign > 0 && leg.escrow == 0; }

}  // namespace

Observer::Observer(const CheckedTrade& trade)
    : payoff_(trade.payoff), weights_(combining_weights(trade)), values_(trade.assets.size()) {}

const Row& Observer::log_return(const Leg& leg, const Row& factor) {
  if (!leg.map) return factor;
  std::ranges::transform(factor, spare_.begin(), [&map = *leg.map](double y) { return map.k_at(y); });
  return spare_;
}

void Observer::evaluate_legs(std::span<const Leg> legs, const Rows& factors) {
  for (std::size_t i = 0; i < legs.size(); ++i)
    rows().exp(legs[i].sign, log_return(legs[i], factors[i]), legs[i].log_size, legs[i].escrow, values_[i]);
}

void Observer::combine(Row& underlying) {
  rows().fill(0, underlying);
  switch (payoff_) {
    case Payoff::basket:
      rows().add(1, weights_, values_.data(), underlying);
      return;
    case Payoff::geometric:
      for (std::size_t i = 0; i < values_.size(); ++i) {
        rows().log(values_[i], spare_);
        add_row(weights_[i], spare_, underlying);
      }
      rows().exp(1, underlying, 0, 0, underlying);
      return;
    case Payoff::max:
    case Payoff::min:
    case Payoff::ranked:
      for (std::size_t i = 0; i < values_.size(); ++i) {
        rows().weight_of_rank(weights_, values_.data(), i, spare_);
        rows().multiply(spare_, values_[i], spare_);
        add_row(1, spare_, underlying);
      }
      return;
  }
}

// Where it can, it compares the logs of the legs, and so takes one exponential for them all.
void Observer::extreme(double direction, std::span<const Leg> legs, const Rows& factors, Row& underlying) {
  const bool in_logs = std::ranges::all_of(legs, is_exponential);
  if (!in_logs) evaluate_legs(legs, factors);
  rows().fill(std::numeric_limits<double>::lowest(), underlying);
  for (std::size_t i = 0; i < legs.size(); ++i) {
    rows().raise(direction, in_logs ? log_return(legs[i], factors[i]) : values_[i],
                 in_logs ? legs[i].log_size : 0, underlying);
  }
  rows().affine(direction, underlying, 0, underlying);
  if (in_logs) rows().exp(1, underlying, 0, 0, underlying);
}

void Observer::observe(std::span<const Leg> legs, const Rows& factors, Row& underlying) {
  if (payoff_ == Payoff::max || payoff_ == Payoff::min) {
    extreme(payoff_ == Payoff::max ? 1 : -1, legs, factors, underlying);
  } else {
    evaluate_legs(legs, factors);
    combine(underlying);
  }
}

void Observer::observe(std::span<const Leg> legs, const Rows& factors, Row& underlying, Rows& exposures) {
  evaluate_legs(legs, factors);
  combine(underlying);
  for (std::size_t i = 0; i < legs.size(); ++i) {
    Row& exposure = exposures[i];
    rows().affine(1, values_[i], -legs[i].escrow, exposure);
    if (const LampertiTable* map = legs[i].map.get()) {
      rows().interpolate(map->slope, map->reach, factors[i], spare_);
      rows().multiply(spare_, exposure, exposure);
    }
    if (payoff_ == Payoff::basket) continue;
    if (payoff_ == Payoff::geometric) {
      rows().divide(underlying, values_[i], spare_);
      rows().affine(weights_[i], spare_, 0, spare_);
    } else {
      rows().weight_of_rank(weights_, values_.data(), i, spare_);
    }
    rows().multiply(spare_, exposure, exposure);
  }
}

}  // namespace wicker::pricing::simulation
