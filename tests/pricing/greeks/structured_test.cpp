// The adjoint where levels move with the market: barriers, triggers, and the dates of dividends and fixings.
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

TEST_CASE("the Greeks of a digital on the middle of three assets are within their aims" *
          doctest::skip(sanitized)) {
  Trade trade = with_payoff(european_put(3), Payoff::ranked);
  trade.rank_weights = {0, 1, 0};
  trade.digital = 1;
  check_against_bumps(trade, 3e-5);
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
