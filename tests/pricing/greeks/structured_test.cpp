// The adjoint where levels move with the market: barriers, triggers, and the dates of dividends and fixings.
#include <array>
#include <cmath>
#include <numbers>

#include "tests/pricing/greeks/bumps.hpp"
#include "tests/pricing/structured_trades.hpp"

namespace wicker {
namespace {

TEST_CASE("the Greeks of a digital are within their aims") {
  Trade trade = with_payoff(european_put(2), Payoff::geometric);
  trade.digital = 10;
  trade.strike = 90;
  check_against_formula(trade);
  trade.payoff = Payoff::basket;
  check_against_bumps(trade, 1e-5);
}

TEST_CASE("the Greeks at a continuous barrier are within their aims") {
  for (const Knock knock : {Knock::out, Knock::in}) {
    for (const OptionType type : {OptionType::call, OptionType::put}) {
      CAPTURE(knock);
      CAPTURE(type);
      Trade trade = with_lower_barrier(with_type(european_put(1), type), 80, knock, {});
      trade.rebate = 1;
      check_against_formula(trade);
    }
  }
}

TEST_CASE("the Greeks at a continuous barrier on two assets are within their aims" *
          doctest::skip(sanitized)) {
  const Trade trade = with_lower_barrier(with_type(european_put(2), OptionType::call), 85, Knock::out, {});
  check_against_formula(with_payoff(trade, Payoff::geometric));
  check_against_bumps(trade, 3e-5);
}

TEST_CASE("the Greeks of a barrier at dates are within their aims" * doctest::skip(sanitized)) {
  for (const Knock knock : {Knock::out, Knock::in}) {
    CAPTURE(knock);
    Trade trade = with_lower_barrier(european_put(knock == Knock::out ? 1 : 2), 80, knock, even_times(4));
    trade.rebate = 1;
    check_against_bumps(trade, 1e-5);
  }
}

TEST_CASE("the Greeks of an average are within their aims") {
  Trade trade = european_put(2);
  trade.averaging_times = even_times(3);
  check_against_bumps(trade, 1e-5);
}

TEST_CASE("the Greeks with dividends are within their aims") {
  check_against_formula(with_dividends(european_put(2)));
  check_against_bumps(with_dividends(with_type(american_put(1), OptionType::call)), 1e-5);
}

TEST_CASE("the Greeks of a note on one asset are within their aims" * doctest::skip(sanitized)) {
  Trade trade = phoenix(1);
  check_against_bumps(trade, 1e-6);
  trade.monitoring = Monitoring::Rule::continuous;
  trade.payment_times = {0.27, 0.52, 0.77, 1.02};
  trade.credit_spread = 0.01;
  check_against_bumps(trade, 1e-5);
  trade = phoenix(1);
  trade.autocall_levels.clear();
  trade.coupons = {0.04};
  trade.issuer_call_times = {0.5, 0.75};
  check_against_bumps(trade, 1e-6);
}

TEST_CASE("the Greeks of a worst-of note are within their aims" * doctest::skip(sanitized)) {
  Trade trade = phoenix(2);
  trade.observation_times = even_times(2);
  trade.autocall_levels = {1.0};
  check_against_bumps(trade, 3e-5);
}

// Independent assets end below the strike independently, and the middle one does if two of them do.
TEST_CASE("the deltas of a digital on the middle of three assets match their formula" *
          doctest::skip(sanitized)) {
  Trade trade = with_payoff(european_put(3), Payoff::ranked);
  trade.rank_weights = {0, 1, 0};
  trade.digital = 1;
  trade.correlation = 0;
  trade.dividends = {0};
  trade.vols = {0.25};
  std::array<double, 3> below{};
  std::array<double, 3> slopes{};
  for (int i = 0; i < 3; ++i) {
    const double z = (std::log(100 / trade.spots[i]) - 0.05) / 0.25 + 0.125;
    below[i] = std::erfc(-z / std::numbers::sqrt2) / 2;
    slopes[i] = -std::exp(-z * z / 2) / (std::sqrt(2 * std::numbers::pi) * 0.25 * trade.spots[i]);
  }
  const Result result = price(trade, {.greeks = {.delta = true}});
  for (int i = 0; i < 3; ++i) {
    const double a = below[(i + 1) % 3];
    const double b = below[(i + 2) % 3];
    CHECK(std::abs(result.greeks.delta[i] / (std::exp(-0.05) * slopes[i] * (a + b - 2 * a * b)) - 1) <
          1.2e-3);
  }
}

TEST_CASE("vega holds where a bump of one curve makes the covariance turn" * doctest::skip(sanitized)) {
  Trade trade = with_payoff(european_put(2), Payoff::min);
  trade.exercise = Exercise::bermudan;
  trade.exercise_times = even_times(2);
  trade.vols = {Curve({0.4, 1.5}, {0.3, 0.2}), Curve({0.4, 1.5}, {0.45, 0.3})};
  check_against_bumps(trade, 1e-5);
}

}  // namespace
}  // namespace wicker
