#include <algorithm>
#include <array>

#include "pricing/closed_form.hpp"
#include "pricing/engine.hpp"
#include "tests/pricing/trades.hpp"

namespace wicker {
namespace {

/// Each half year's instantaneous vols: the assets trade places.
constexpr std::array<std::array<double, 2>, 2> turning_vols{{{0.4, 0.15}, {0.15, 0.4}}};

Trade turning_put(Payoff payoff, Exercise exercise) {
  Trade trade{.payoff = payoff,
              .type = OptionType::put,
              .strike = 100,
              .spots = {100, 100},
              .rate = 0.08,
              .correlation = 0.3,
              .maturity = 1};
  if (payoff == Payoff::basket) trade.weights = {0.7, 0.3};
  for (int i = 0; i < 2; ++i) {
    trade.vols.emplace_back(
        std::vector<Time>{0.5, 1},
        std::vector{turning_vols[0][i], std::hypot(turning_vols[0][i], turning_vols[1][i]) / std::sqrt(2)});
  }
  return with_exercise(trade, exercise);
}

/// Explicit differences in the two log-spots, with drift, discounting and the mixed derivative as they stand
/// in the Black-Scholes equation. It shares nothing with the pricer.
double explicit_scheme(const Trade& trade, int half) {
  const int size = 2 * half + 1;
  const double h = 1.25 / half;
  const int steps = 4 * static_cast<int>(std::ceil(0.06 / (h * h)));
  const double dt = 1.0 / steps;
  const double rate = 0.08;
  std::vector<double> payoff;
  for (int i = -half; i <= half; ++i) {
    for (int j = -half; j <= half; ++j) {
      const double a = 100 * std::exp(i * h);
      const double b = 100 * std::exp(j * h);
      payoff.push_back(
          std::max(100 - (trade.payoff == Payoff::min ? std::min(a, b) : 0.7 * a + 0.3 * b), 0.0));
    }
  }
  std::vector<double> now = payoff;
  std::vector<double> earlier = payoff;
  for (int n = steps - 1; n >= 0; --n) {
    const auto [s, t] = turning_vols[2 * n / steps];
    const bool exercise = trade.exercise == Exercise::american || (n > 0 && n % (steps / 4) == 0);
    for (int i = 1; i + 1 < size; ++i) {
      for (int at = i * size + 1; at < (i + 1) * size - 1; ++at) {
        const double* v = &now[at];
        const double second = s * s / 2 * (v[size] - 2 * v[0] + v[-size]) +
                              t * t / 2 * (v[1] - 2 * v[0] + v[-1]) +
                              0.3 * s * t * (v[size + 1] - v[size - 1] - v[1 - size] + v[-1 - size]) / 4;
        const double first = (rate - s * s / 2) * (v[size] - v[-size]) + (rate - t * t / 2) * (v[1] - v[-1]);
        const double held = v[0] + dt * (second / (h * h) + first / (2 * h) - rate * v[0]);
        earlier[at] = exercise ? std::max(held, payoff[at]) : held;
      }
    }
    std::swap(now, earlier);
  }
  return now[now.size() / 2];
}

TEST_CASE("a covariance that turns gives the price of an independent scheme") {
  for (const Payoff payoff : {Payoff::basket, Payoff::min}) {
    for (const Exercise exercise : {Exercise::bermudan, Exercise::american}) {
      const Trade trade = turning_put(payoff, exercise);
      const double reference = (4 * explicit_scheme(trade, 80) - explicit_scheme(trade, 40)) / 3;
      const Result result = price(trade, {.tolerance = 3e-4});
      check_covers(result, reference, 3e-4 * reference);
    }
  }
}

TEST_CASE("flattening the curves would give another American price") {
  const Trade trade = turning_put(Payoff::basket, Exercise::american);
  Trade flat = trade;
  flat.vols = {trade.vols[0].values[1]};
  flat.correlation = 0.3 * 0.4 * 0.15 / std::pow(flat.vols[0].values[0], 2);
  check_agree(price(with_exercise(trade, Exercise::european)),
              price(with_exercise(flat, Exercise::european)));
  CHECK(price(trade, {.tolerance = 1e-3}).price > 1.03 * price(flat, {.tolerance = 1e-3}).price);
}

TEST_CASE("European prices with curves and quanto drifts match their formulas") {
  for (const Payoff payoff : {Payoff::basket, Payoff::geometric, Payoff::max}) {
    Trade trade = turning_put(payoff, Exercise::european);
    trade.rate = {{0.25, 2}, {0.01, 0.05}};
    trade.dividends = {Curve({0.3, 0.6}, {0.05, 0.03}), 0.01};
    trade.fx_vols = {0.15, 0};
    trade.fx_correlations = {-0.5, 0};
    trade.foreign_rates = {0.02, trade.rate};
    check_covers(price(trade), pricing::closed_form(pricing::check_trade(trade, false)).value().price);
  }
}

TEST_CASE("a jump of the dividend yield, in a quiet spell, is followed in time") {
  const Trade trade{.type = OptionType::call,
                    .strike = 95,
                    .spots = {100},
                    .vols = {Curve({3.5, 5}, {0.1, 0.34})},
                    .dividends = {Curve({2, 5.5}, {0.015, 0.094})},
                    .rate = 0.04,
                    .maturity = 5,
                    .exercise = Exercise::american};
  const Result tight = price(trade, {.tolerance = 1e-5});
  for (const double tolerance : {1e-2, 1e-3, 1e-4})
    check_agree(price(trade, {.tolerance = tolerance}), tight);
}

TEST_CASE("the estimate covers the error that cross terms add to the time steps") {
  const Trade trade{.type = OptionType::call,
                    .strike = 117,
                    .spots = {39.4, 60.6},
                    .weights = {1},
                    .vols = {Curve({1.4, 2}, {0, 0.329}), Curve({1.784, 2}, {0.3, 0.345})},
                    .dividends = {0.07, 0.058},
                    .rate = 0.071,
                    .correlation = 0.03,
                    .maturity = 2,
                    .exercise = Exercise::bermudan,
                    .exercise_times = {0.002, 0.993, 1.813}};
  const double fine = pricing::solve_fixed_grid(trade, {.grid = {96, 12}, .steps = 300}).value().price;
  for (const double tolerance : {1e-3, 1e-4})
    check_covers(price(trade, {.tolerance = tolerance}), fine, 2e-5 * fine);
}

TEST_CASE("Greeks are resolved when variance starts only after some exercise dates") {
  Trade trade = turning_put(Payoff::basket, Exercise::bermudan);
  trade.vols = {Curve({0.6, 1}, {0, 0.2}), Curve({0.55, 1}, {0, 0.3})};
  const Result result = price(trade, {.tolerance = 1e-3, .greeks = {.delta = true, .gamma = true}});
  check_agree(result, price(trade));
  CHECK(result.greeks.gamma[0][0] > 0);
}

// Without interest or dividends a put is worth no more for early exercise, however its variance is spread.
TEST_CASE("an asset may stand still for a while") {
  Trade trade = turning_put(Payoff::basket, Exercise::american);
  trade.rate = 0;
  trade.vols = {Curve({0.5, 1}, {0, 0.2}), Curve({0.5, 1}, {0.3, 0.3 / std::sqrt(2)})};
  check_agree(price(trade, {.tolerance = 1e-3}), price(with_exercise(trade, Exercise::european)));
}

}  // namespace
}  // namespace wicker
