// A hedger sees Greeks along ladders of spots and of time, where an error that comes and goes shows at once.
#include <algorithm>

#include "tests/pricing/greeks/bumps.hpp"
#include "tests/pricing/structured_trades.hpp"

namespace wicker {
namespace {

void check_hedgeable(const Greeks& greeks) {
  for (std::size_t i = 0; i < greeks.delta.size(); ++i) {
    CHECK(greeks.gamma[i][i] >= 0);
    CHECK(greeks.vega[i] >= 0);
    CHECK(greeks.delta[i] <= 0);
    CHECK(greeks.delta[i] >= -1.002 / static_cast<double>(greeks.delta.size()));
  }
  CHECK(*greeks.theta <= 0);
}

TEST_CASE("a ladder of spots across the exercise boundary has Greeks to hedge with" *
          doctest::skip(sanitized)) {
  for (const int assets : {1, 2}) {
    Trade trade = american_put(assets);
    double delta_below = -1;
    int exercised = 0;
    for (int rung = 0; rung <= 60; ++rung) {
      trade.spots.assign(assets, 74 + 0.2 * rung);
      CAPTURE(trade.spots[0]);
      const Result result = price(trade, {.greeks = GreekSet::all()});
      check_hedgeable(result.greeks);
      CHECK(result.greeks.delta[0] >= delta_below);
      delta_below = result.greeks.delta[0];
      if (result.price > 100 - trade.spots[0] + 1e-9) continue;
      ++exercised;
      CHECK(result.greeks.delta[0] == doctest::Approx(-1.0 / assets).epsilon(1e-14));
      CHECK(largest(result.greeks.gamma) == 0);
    }
    CHECK(exercised > 5);
    CHECK(exercised < 55);
  }
}

TEST_CASE("a ladder of maturities down to one day has Greeks to hedge with") {
  Trade trade = american_put(3);
  trade.spots.assign(3, 100);
  double gamma_before = 0;
  for (const int days : {60, 30, 14, 10, 7, 5, 3, 2, 1}) {
    trade.maturity = days / 365.0;
    const Result result = price(trade, {.greeks = GreekSet::all()});
    CHECK(result.warnings.empty());
    check_hedgeable(result.greeks);
    CHECK(result.greeks.gamma[0][0] > gamma_before);
    gamma_before = result.greeks.gamma[0][0];
    // Near expiry early exercise adds little.
    const Greeks european =
        price(with_exercise(trade, Exercise::european), {.greeks = GreekSet::all()}).greeks;
    CHECK(gamma_before == doctest::Approx(european.gamma[0][0]).epsilon(0.06).scale(0));
  }
}

/// Moves the first spot across `level` in steps of a quarter of its deviation until the date. From rung to
/// rung the price must rise by the integral of delta, and delta by that of gamma, which noise would spoil.
void check_smooth_across(Trade trade, double level, double years) {
  constexpr int rungs = 13;
  const double step = level * trade.vols[0].values[0] * std::sqrt(years) / 4;
  std::vector<Result> results;
  std::vector<double> delta;
  std::vector<double> gamma;
  for (int rung = 0; rung < rungs; ++rung) {
    trade.spots[0] = level + step * (rung - 0.5 * (rungs - 1));
    const Result& result = results.emplace_back(price(trade, {.greeks = {.delta = true, .gamma = true}}));
    CHECK_MESSAGE(result.warnings.empty(), (result.warnings.empty() ? "" : result.warnings[0]));
    delta.push_back(result.greeks.delta[0]);
    gamma.push_back(result.greeks.gamma[0][0]);
  }
  for (int n = 1; n + 1 < rungs; ++n) {
    CAPTURE(n);
    const auto simpson = [=](const std::vector<double>& f) {
      return step * (f[n - 1] + 4 * f[n] + f[n + 1]) / 3;
    };
    const Result& below = results[n - 1];
    const Result& above = results[n + 1];
    CHECK(std::abs(above.price - below.price - simpson(delta)) <=
          above.error_estimate + below.error_estimate + 2 * step * aims.delta * largest(delta));
    CHECK(std::abs(delta[n + 1] - delta[n - 1] - simpson(gamma)) <=
          2 * aims.delta * largest(delta) + 2 * step * aims.gamma * largest(gamma));
  }
}

/// A Phoenix whose next observation is `years` away, and is followed by `further` quarters.
Trade live_phoenix(int assets, double years, int further) {
  Trade trade = phoenix(assets);
  trade.observation_times.clear();
  for (int n = 0; n <= further; ++n) trade.observation_times.emplace_back(years + 0.25 * n);
  trade.maturity = trade.observation_times.back();
  trade.autocall_levels = {1.0};
  trade.unpaid_coupons = 0.02;
  return trade;
}

TEST_CASE("ladders across a note's levels are smooth a day and a month before their date") {
  for (const double years : {1 / 365.0, 1 / 12.0}) {
    CAPTURE(years);
    for (const double level : {80, 100}) {
      CAPTURE(level);
      check_smooth_across(live_phoenix(1, years, 2), level, years);
    }
    check_smooth_across(live_phoenix(1, years, 0), 70, years);
  }
}

TEST_CASE("a ladder across a basket note's call level is smooth a day and a month before its date" *
          doctest::skip(sanitized)) {
  for (const double years : {1 / 365.0, 1 / 12.0}) {
    CAPTURE(years);
    Trade trade = with_payoff(live_phoenix(2, years, 1), Payoff::basket);
    trade.spots[1] = 100;
    check_smooth_across(trade, 100, years);
  }
}

TEST_CASE("a ladder across a barrier is smooth a day and a month before it is watched") {
  for (const double years : {1 / 365.0, 1 / 12.0}) {
    CAPTURE(years);
    const std::vector<Time> times{years, 0.5, 1};
    check_smooth_across(
        with_lower_barrier(with_type(european_put(1), OptionType::call), 90, Knock::out, times), 90, years);
  }
}

}  // namespace
}  // namespace wicker
