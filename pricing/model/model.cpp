#include "pricing/model/model.hpp"

#include <algorithm>
#include <utility>

namespace wicker::pricing {
namespace {

/// Steps end on the pillars of curves only while these are few; many pillars bend g too little to matter.
constexpr std::size_t max_kinks = 12;

std::vector<double> pillar_years(const Market& market) {
  std::vector<double> years(market.knots.begin() + 1, market.knots.end() - 1);
  const auto add = [&](const TermStructure& curve) {
    std::ranges::copy(bends(curve, market.knots.back()), std::back_inserter(years));
  };
  add(market.rate);
  for (const TermStructure& growth : market.growths) add(growth);
  std::ranges::sort(years);
  years.erase(std::unique(years.begin(), years.end()), years.end());
  return years.size() <= max_kinks ? years : std::vector<double>();
}

pde::Schedule schedule_of(const CheckedTrade& trade, const Market& market, const Clock& clock) {
  pde::Schedule schedule;
  for (const double years : trade.exercise_times) {
    const double time = clock.time_at(years);
    if (time > (schedule.dates.empty() ? 0 : schedule.dates.back()) && time < 1)
      schedule.dates.push_back(time);
  }
  if (trade.exercise == Exercise::american && clock.time_at(trade.exercise_start) < 1 - 1e-9) {
    schedule.window = clock.time_at(trade.exercise_start);
    for (const double years : pillar_years(market)) schedule.kinks.push_back(clock.time_at(years));
  }
  return schedule;
}

}  // namespace

Model::Model(CheckedTrade checked, int order)
    : trade(std::move(checked)),
      market(trade),
      underlying(market.legs() == 1 ? Underlying::sum : underlying_of(trade.payoff)),
      sign(trade.type == OptionType::call ? 1 : -1),
      factors(decorrelate(market.covariance())) {
  if (axes() == 0) return;
  if (underlying == Underlying::sum) {
    Eigen::VectorXd forwards;
    forward_reward(trade.maturity, forwards);
    legs_at_kink =
        rotate_across_kink(factors, sign * forwards, trade.strike * market.discount(trade.maturity));
  } else {
    rotate_off_lattice(factors);
  }
  pose_problem(order);
}

void Model::pose_problem(int order) {
  const bool european = trade.exercise_times.empty() && trade.exercise != Exercise::american;
  clock = std::make_shared<const Clock>(market, factors, european);
  problem.order = order;
  problem.has_crest = underlying != Underlying::sum && (underlying == Underlying::largest) == (sign < 0);
  problem.schedule = schedule_of(trade, market, *clock);
  for (Eigen::Index k = 0; k < axes(); ++k) {
    problem.axes.push_back({.kinked = k == 0 || underlying != Underlying::sum,
                            .growth = factors.loadings.col(k).cwiseAbs().maxCoeff()});
  }
  if (clock->is_uniform()) return;
  problem.covariance = [shared = clock](std::span<const int> active, double time, std::span<double> out) {
    shared->covariance_at(active, time, out);
  };
}

double Model::exercise_value() const {
  const bool allowed = trade.exercise == Exercise::american
                           ? trade.exercise_start == 0
                           : !trade.exercise_times.empty() && trade.exercise_times.front() == 0;
  Eigen::VectorXd legs;
  return allowed || trade.maturity == 0 ? std::max(forward_reward(0, legs), 0.0) : 0;
}

bool Model::is_exercised_today(double price) const {
  const double value = exercise_value();
  return value > 0 && price <= value + 1e-11 * scale();
}

double Model::forward_reward(double years, Eigen::VectorXd& legs) const {
  legs.resize(market.legs());
  for (Eigen::Index i = 0; i < legs.size(); ++i) legs[i] = market.discounted_forward(i, years);
  const double value = combine_and_differentiate(underlying, std::span(legs.data(), legs.size()));
  legs *= sign;
  return sign * (value - trade.strike * market.discount(years));
}

double Model::scale() const {
  return underlying == Underlying::sum ? market.amounts.lpNorm<1>()
                                       : market.amounts.lpNorm<Eigen::Infinity>();
}

}  // namespace wicker::pricing
