#include <algorithm>
#include <numbers>

#include "tests/pricing/greeks/bumps.hpp"
#include "tests/pricing/trades.hpp"

namespace wicker {
namespace {

const Options all_greeks{.greeks = GreekSet::all()};

TEST_CASE("the Greeks of one asset are those of Black and Scholes") {
  for (const double years : {1 / 365.0, 0.04, 1.0, 10.0}) {
    const Trade trade{.type = OptionType::call,
                      .strike = 101,
                      .spots = {100},
                      .vols = {0.3},
                      .dividends = {0.02},
                      .rate = 0.05,
                      .maturity = years};
    const double deviation = 0.3 * std::sqrt(years);
    const double d = (std::log(100.0 / 101) + 0.03 * years) / deviation + deviation / 2;
    const double delta = std::exp(-0.02 * years) * std::erfc(-d / std::numbers::sqrt2) / 2;
    const double gamma =
        std::exp(-0.02 * years - d * d / 2) / (100 * deviation * std::sqrt(2 * std::numbers::pi));
    const Result result = price(trade, all_greeks);
    const Greeks& greeks = result.greeks;
    const auto near = [](double value) { return doctest::Approx(value).epsilon(1e-3).scale(0); };
    CHECK(greeks.delta[0] == near(delta));
    CHECK(greeks.gamma[0][0] == near(gamma));
    CHECK(greeks.vega[0] == near(3000 * years * gamma));
    CHECK(greeks.dividend_rho[0] == near(-100 * years * delta));
    CHECK(*greeks.rho == near(years * (100 * delta - result.price)));
    CHECK(*greeks.theta == near(0.05 * result.price - 3 * delta - 450 * gamma));
  }
}

TEST_CASE("the adjoint agrees with bumped prices" * doctest::skip(sanitized)) {
  for (const Exercise exercise : {Exercise::european, Exercise::bermudan, Exercise::american}) {
    for (const Payoff payoff : {Payoff::basket, Payoff::geometric, Payoff::max, Payoff::min}) {
      CAPTURE(exercise);
      CAPTURE(payoff);
      Trade trade = with_exercise(with_payoff(american_put(2), payoff), exercise);
      if (payoff == Payoff::max) {
        trade.type = OptionType::call;
        trade.dividends = {0.08, 0.06};
      }
      if (exercise == Exercise::european) {
        check_against_formula(trade);
      } else {
        check_against_bumps(trade, 3e-5);
      }
    }
  }
}

TEST_CASE("the adjoint agrees with bumped prices on twenty assets" * doctest::skip(sanitized)) {
  Trade trade = with_exercise(american_put(20), Exercise::bermudan);
  // The two assets that are bumped weigh enough to show above the prices' errors.
  trade.weights.assign(20, 0.7 / 18);
  trade.weights.front() = trade.weights.back() = 0.15;
  // Differences of prices at an affordable tolerance are themselves less accurate than the aims.
  const auto within = [](double share) {
    return Allowance{share, share, share, 2 * share, 4 * share, 4 * share};
  };
  check_against_bumps(trade, 1e-4, within(1e-2));
  check_against_bumps(with_exercise(trade, Exercise::american), 2e-4, within(2e-2));
}

TEST_CASE("the Greeks of a best-of and a worst-of add up to those of two puts") {
  const Trade both = with_exercise(american_put(2), Exercise::european);
  const Greeks best = price(with_payoff(both, Payoff::max), all_greeks).greeks;
  const Greeks worst = price(with_payoff(both, Payoff::min), all_greeks).greeks;
  const Greeks first = price(with_exercise(american_put(1), Exercise::european), all_greeks).greeks;
  CHECK(best.delta[0] + worst.delta[0] == doctest::Approx(first.delta[0]).epsilon(1e-3).scale(0));
  CHECK(best.vega[0] + worst.vega[0] == doctest::Approx(first.vega[0]).epsilon(3e-3).scale(0));
  CHECK(best.correlation[0][1] == doctest::Approx(-worst.correlation[0][1]).epsilon(1e-2).scale(0));
}

TEST_CASE("Greeks hold with vol curves and quanto drifts" * doctest::skip(sanitized)) {
  Trade trade = american_put(2);
  trade.fx_vols = {0.2};
  trade.fx_correlations = {0.5, -0.3};
  trade.foreign_rates = {0.01, 0.03};
  check_against_bumps(trade, 3e-5);
  trade.vols = {Curve({0.5, 1.5}, {0.3, 0.25}), Curve({0.4, 1.5}, {0.2, 0.3})};
  check_against_formula(with_exercise(trade, Exercise::european));
  check_against_bumps(trade, 2e-5);
}

TEST_CASE("at a singular correlation or a zero vol, Greeks are the limits from inside") {
  const auto check_limit = [](const Trade& singular, const Trade& nearby) {
    const Result result = price(singular, all_greeks);
    CHECK(result.warnings.empty());
    const Greeks& at = result.greeks;
    const Greeks near = price(nearby, all_greeks).greeks;
    for (int i = 0; i < 2; ++i) {
      CHECK(std::abs(at.delta[i] - near.delta[i]) < 5e-3 * largest(near.delta));
      CHECK(std::abs(at.vega[i] - near.vega[i]) < 1e-2 * largest(near.vega));
      for (int j = 0; j < 2; ++j)
        CHECK(std::abs(at.gamma[i][j] - near.gamma[i][j]) < 3e-2 * largest(near.gamma));
    }
    CHECK(std::abs(at.correlation[0][1] - near.correlation[0][1]) <
          3e-2 * std::max(largest(near.correlation), 1.0));
    CHECK(*at.theta == doctest::Approx(*near.theta).epsilon(2e-2));
  };
  for (const Exercise exercise : {Exercise::european, Exercise::american}) {
    Trade singular = with_exercise(american_put(2), exercise);
    Trade nearby = singular;
    singular.correlation = 1;
    nearby.correlation = 0.998;
    check_limit(singular, nearby);
    singular.correlation = nearby.correlation = 0.4;
    singular.vols[0] = 0;
    nearby.vols[0] = 0.001;
    check_limit(singular, nearby);
  }
}

TEST_CASE("deep in the exercise region, asking for Greeks leaves the price at the payoff") {
  Trade trade = american_put(3);
  trade.spots.assign(3, 70);
  const Result result = price(trade, all_greeks);
  CHECK(result.price == doctest::Approx(30).epsilon(1e-14));
  CHECK(largest(result.greeks.vega) == 0);
  CHECK(result.warnings.empty());
}

TEST_CASE("only the Greeks that are asked for come back") {
  const Greeks some = price(american_put(2), {.greeks = {.vega = true, .theta = true}}).greeks;
  const Greeks all = price(american_put(2), all_greeks).greeks;
  CHECK((some.delta.empty() && some.gamma.empty() && some.correlation.empty() && some.dividend_rho.empty() &&
         !some.rho));
  CHECK(some.vega[1] == doctest::Approx(all.vega[1]).epsilon(3e-3));
  CHECK(*some.theta == doctest::Approx(*all.theta).epsilon(1e-2));
}

}  // namespace
}  // namespace wicker
