#include "pricing/deterministic.hpp"

#include <algorithm>
#include <cmath>

namespace wicker::pricing {
namespace {

double reward_at(const Model& model, double years) {
  Eigen::VectorXd legs;
  return model.forward_reward(years, legs);
}

/// Golden-section search between two times.
double best_between(const Model& model, double low, double high) {
  constexpr double golden = 0.3819660112501051;
  for (int n = 0; n < 60; ++n) {
    const double left = low + golden * (high - low);
    const double right = high - golden * (high - low);
    if (reward_at(model, left) < reward_at(model, right)) {
      low = left;
    } else {
      high = right;
    }
  }
  return (low + high) / 2;
}

/// The ends of an exercise window, and every pillar in it: there g may peak without being level.
std::vector<double> window_corners(const Model& model) {
  const CheckedTrade& trade = model.trade;
  std::vector<double> times{trade.exercise_start, trade.maturity};
  const auto add = [&](const TermStructure& curve) {
    std::ranges::copy_if(curve.times, std::back_inserter(times),
                         [&](double t) { return t > trade.exercise_start && t < trade.maturity; });
  };
  add(model.market.rate);
  for (const TermStructure& growth : model.market.growths) add(growth);
  return times;
}

/// The local maxima of g inside an exercise window.
std::vector<double> window_peaks(const Model& model) {
  constexpr int samples = 512;
  const auto time = [&](int n) {
    return std::lerp(model.trade.exercise_start, model.trade.maturity,
                     1.0 * std::clamp(n, 0, samples) / samples);
  };
  std::vector<double> peaks;
  for (int n = 0; n <= samples; ++n) {
    const double here = reward_at(model, time(n));
    const bool rose = n == 0 || here > reward_at(model, time(n - 1));
    if (rose && here >= reward_at(model, time(n + 1)))
      peaks.push_back(best_between(model, time(n - 1), time(n + 1)));
  }
  return peaks;
}

Sensitivities exercised_at(const Model& model, double years, double& value) {
  const Eigen::Index legs = model.market.legs();
  Sensitivities result(legs);
  value = std::max(model.forward_reward(years, result.log_delta), 0.0);
  if (value == 0) result.log_delta.setZero();
  result.timed_delta = years * result.log_delta;
  result.timed_value = years * value;
  result.theta = years > 0 ? carry(model.market, value, result.log_delta) : 0;
  result.covariance = result.log_gamma = Eigen::MatrixXd::Zero(legs, legs);
  return result;
}

// At a level peak the best time moves with the spots, which gives the value a curvature of -g_St^2 / g_tt.
Eigen::MatrixXd peak_gamma(const Model& model, double years) {
  const double h = 1e-3 * model.trade.maturity;
  Eigen::VectorXd before;
  Eigen::VectorXd after;
  const double bend = model.forward_reward(years - h, before) + model.forward_reward(years + h, after) -
                      2 * reward_at(model, years);
  const Eigen::VectorXd slope = (after - before) / 2;
  return (bend < 0 ? -1 / bend : 0) * slope * slope.transpose();
}

}  // namespace

std::vector<double> immediate_outputs(const Model& model, const Outputs& outputs) {
  double value = 0;
  Sensitivities sensitivities = exercised_at(model, 0, value);
  return outputs.pack(value, std::move(sensitivities));
}

std::vector<double> deterministic_outputs(const Model& model, const Outputs& outputs) {
  const CheckedTrade& trade = model.trade;
  const bool american = trade.exercise == Exercise::american;
  std::vector<double> times = american ? window_corners(model) : trade.exercise_times;
  times.push_back(trade.maturity);
  const auto reward = [&](double years) { return reward_at(model, years); };
  double best = std::ranges::max(times, {}, reward);
  bool level = false;
  for (const double peak : american ? window_peaks(model) : std::vector<double>()) {
    if (reward(peak) <= reward(best) + 1e-14 * model.scale()) continue;
    best = peak;
    level = true;
  }
  double value = 0;
  Sensitivities sensitivities = exercised_at(model, best, value);
  if (level && value > 0) sensitivities.log_gamma = peak_gamma(model, best);
  return outputs.pack(value, std::move(sensitivities));
}

}  // namespace wicker::pricing
