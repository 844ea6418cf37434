#include "tests/pricing/greeks/bumps.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include <doctest/doctest.h>

#include "pricing/closed_form.hpp"
#include "pricing/engine.hpp"

namespace wicker {
namespace {

using Figure = std::function<double(const Trade&)>;
using Bump = std::function<void(Trade&, double by)>;

double central_difference(const Figure& figure, const Trade& trade, const Bump& bump, double step) {
  Trade up = trade;
  Trade down = trade;
  bump(up, step);
  bump(down, -step);
  return (figure(up) - figure(down)) / (2 * step);
}

/// Of fourth order, so that a step can be wide enough to show above the errors of the figures.
double derivative(const Figure& figure, const Trade& trade, const Bump& bump, double step) {
  return (4 * central_difference(figure, trade, bump, step) -
          central_difference(figure, trade, bump, 2 * step)) /
         3;
}

void shift(Curve& curve, double by) {
  for (double& value : curve.values) value += by;
}

Bump spot_bump(std::size_t asset) {
  return [=](Trade& trade, double by) { trade.spots[asset] += by; };
}

void correlate_first_and_last(Trade& trade, double by) {
  const std::size_t count = trade.spots.size();
  std::vector matrix(count, std::vector(count, trade.correlation.all_pairs.value_or(unset)));
  for (std::size_t i = 0; i < count; ++i) matrix[i][i] = 1;
  matrix.front().back() = matrix.back().front() += by;
  trade.correlation = std::move(matrix);
}

// As time passes, every date comes nearer, and what a curve has accrued drops out of it.
void age(Trade& trade, double by) {
  const auto bring_nearer = [=](std::vector<Time>& times) {
    for (Time& time : times) time.years -= by;
  };
  trade.maturity.years -= by;
  for (auto* times : {&trade.exercise_times, &trade.averaging_times, &trade.observation_times,
                      &trade.issuer_call_times, &trade.payment_times})
    bring_nearer(*times);
  if (trade.monitoring) bring_nearer(trade.monitoring->times);
  for (Dividends& dividends : trade.cash_dividends) bring_nearer(dividends.times);
  for (Dividends& dividends : trade.proportional_dividends) bring_nearer(dividends.times);
  for (Curve& vol : trade.vols) {
    const double first = vol.values[0];
    for (std::size_t n = 0; n < vol.times.size(); ++n) {
      const double total = vol.values[n] * vol.values[n] * vol.times[n].years - first * first * by;
      vol.values[n] = std::sqrt(total / (vol.times[n].years -= by));
    }
  }
}

void check_greek(const std::string& name, double greek, double difference, double allowed) {
  CHECK_MESSAGE(std::abs(greek - difference) <= allowed, name, " ", greek, ", by bumps ", difference);
}

/// `width` scales every step.
void check_against(const Trade& trade, const Figure& value, const Figure& first_delta, double width,
                   double tolerance, const Allowance& allowed) {
  const Result result = price(trade, {.tolerance = std::max(tolerance, 1e-4), .greeks = GreekSet::all()});
  CHECK_MESSAGE(result.warnings.empty(), (result.warnings.empty() ? "" : result.warnings[0]));
  const Greeks& greeks = result.greeks;
  const auto slope = [&](double step, const Bump& bump) {
    return derivative(value, trade, bump, width * step);
  };
  // The Greeks with wide aims, and the small steps of the rates, need no more than second order.
  const auto rough_slope = [&](double step, const Bump& bump) {
    return central_difference(value, trade, bump, width * step);
  };
  const std::size_t last = trade.spots.size() - 1;
  for (std::size_t i = 0; i <= last; i += std::max<std::size_t>(last, 1)) {
    CAPTURE(i);
    check_greek("delta", greeks.delta[i], slope(1.5, spot_bump(i)), allowed.delta * largest(greeks.delta));
    check_greek("gamma", greeks.gamma[0][i], central_difference(first_delta, trade, spot_bump(i), width),
                allowed.gamma * largest(greeks.gamma));
    check_greek("vega", greeks.vega[i], slope(0.015, [=](Trade& t, double by) { shift(t.vols[i], by); }),
                allowed.vega * largest(greeks.vega));
    check_greek("dividend_rho", greeks.dividend_rho[i],
                rough_slope(0.004, [=](Trade& t, double by) { shift(t.dividends[i], by); }),
                allowed.rho * largest(greeks.dividend_rho));
  }
  const double rho = greeks.rho.value_or(unset);
  check_greek("rho", rho, rough_slope(0.004, [](Trade& t, double by) { shift(t.rate, by); }),
              allowed.rho * std::abs(rho));
  const double theta = greeks.theta.value_or(unset);
  check_greek("theta", theta, rough_slope(0.02, age), allowed.theta * std::abs(theta));
  if (last == 0) return;
  check_greek("correlation", greeks.correlation[0][last], rough_slope(0.05, correlate_first_and_last),
              allowed.correlation * largest(greeks.correlation));
}

}  // namespace

double largest(const std::vector<double>& values) {
  return std::abs(std::ranges::max(values, {}, [](double x) { return std::abs(x); }));
}

double largest(const std::vector<std::vector<double>>& rows) {
  double size = 0;
  for (const std::vector<double>& row : rows) size = std::max(size, largest(row));
  return size;
}

void check_against_formula(const Trade& trade) {
  const Figure value = [](const Trade& bumped) {
    return pricing::closed_form(pricing::check_trade(bumped, false)).value().price;
  };
  const Figure delta = [&](const Trade& bumped) {
    return central_difference(value, bumped, spot_bump(0), 0.1);
  };
  check_against(trade, value, delta, 0.1, 0, aims);
}

void check_against_bumps(const Trade& trade, double tolerance, const Allowance& allowed) {
  const Figure value = [=](const Trade& bumped) {
    return pricing::price(bumped, {.tolerance = tolerance}, {.wants_outlook = false}).price;
  };
  const Figure delta = [=](const Trade& bumped) {
    return pricing::price(bumped, {.tolerance = std::max(tolerance, 1e-4), .greeks = {.delta = true}},
                          {.wants_outlook = false})
        .greeks.delta[0];
  };
  check_against(trade, value, delta, 1, tolerance, allowed);
}

}  // namespace wicker
