// Trades and checks that the tests of prices share.
#pragma once

#include <cmath>
#include <random>

#include <doctest/doctest.h>

#include <wicker/pricing.hpp>

namespace wicker {

// The longest cases would take minutes under the sanitizers, and run no code that the others do not.
#ifdef __SANITIZE_ADDRESS__
inline constexpr bool sanitized = true;
#else
inline constexpr bool sanitized = false;
#endif

inline Trade american_put(int assets) {
  Trade trade{.type = OptionType::put,
              .strike = 100,
              .rate = 0.05,
              .correlation = 0.4,
              .maturity = 1,
              .exercise = Exercise::american};
  for (int i = 0; i < assets; ++i) {
    trade.spots.push_back(96 + 3 * (i % 4));
    trade.vols.emplace_back(0.2 + 0.2 * i / assets);
    trade.dividends.emplace_back(0.01 * (i % 3));
  }
  return trade;
}

/// A Bermudan trade gets four dates.
inline Trade with_exercise(Trade trade, Exercise exercise) {
  trade.exercise = exercise;
  trade.exercise_times.clear();
  for (int n = 1; n <= 4 && exercise == Exercise::bermudan; ++n)
    trade.exercise_times.emplace_back(trade.maturity.years * n / 4);
  return trade;
}

inline Trade with_payoff(Trade trade, Payoff payoff) {
  trade.payoff = payoff;
  return trade;
}

/// A European trade near the money, with correlations from one factor, and every leg worth about the same.
inline Trade random_trade(std::mt19937& random, Payoff payoff, int assets) {
  const auto between = [&](double low, double high) {
    return low + (high - low) * static_cast<double>(random()) / 0x1p32;
  };
  Trade trade{.payoff = payoff, .type = random() % 2 == 0 ? OptionType::call : OptionType::put};
  trade.strike = between(85, 115);
  trade.rate = between(-0.01, 0.08);
  trade.maturity = between(0.05, 2);
  std::vector<double> betas;
  for (int i = 0; i < assets; ++i) {
    trade.spots.push_back(between(90, 110));
    trade.weights.push_back(payoff == Payoff::max || payoff == Payoff::min ? 1 : 1.0 / assets);
    trade.vols.emplace_back(between(0.1, 0.45));
    trade.dividends.emplace_back(between(0, 0.06));
    betas.push_back(between(-0.2, 0.95));
  }
  trade.correlation.matrix.assign(assets, betas);
  for (int i = 0; i < assets; ++i) {
    for (int j = 0; j < assets; ++j) trade.correlation.matrix[i][j] = i == j ? 1 : betas[i] * betas[j];
  }
  return trade;
}

/// The result has converged, and a value that is known to within `accuracy` lies inside its estimate.
inline void check_covers(const Result& result, double value, double accuracy = 0) {
  CAPTURE(result.price);
  CAPTURE(value);
  CHECK(result.converged);
  CHECK(std::abs(result.price - value) <= result.error_estimate + accuracy);
}

inline void check_agree(const Result& a, const Result& b) {
  CHECK(b.converged);
  check_covers(a, b.price, b.error_estimate);
}

}  // namespace wicker
