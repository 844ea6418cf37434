#include "pricing/closed_form.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <doctest/doctest.h>

namespace wicker::pricing {
namespace {

double formula_price(const Trade& trade) { return closed_form(check_trade(trade, false)).value().price; }

Trade two_asset_call(Payoff payoff, double strike, std::vector<double> weights) {
  return {.payoff = payoff,
          .type = OptionType::call,
          .strike = strike,
          .spots = {100, 96},
          .weights = std::move(weights),
          .vols = {0.2, 0.1},
          .dividends = {0.05},
          .rate = 0.1,
          .correlation = 0.5,
          .maturity = 1};
}

TEST_CASE("closed forms: Black-Scholes, flat and with curves") {
  Trade trade{
      .type = OptionType::call, .strike = 100, .spots = {100}, .vols = {0.2}, .rate = 0, .maturity = 1};
  CHECK(formula_price(trade) == doctest::Approx(100 * std::erf(0.1 / std::sqrt(2))).epsilon(1e-13));

  trade.rate = 0.05;
  const double flat = formula_price(trade);
  trade.vols = {Curve({0.5, 1.0, 2.0}, {0.1, 0.2, 0.3})};
  trade.rate = Curve({0.3, 1.0}, {0.01, 0.05});
  CHECK(formula_price(trade) == doctest::Approx(flat).epsilon(1e-13));

  trade.type = OptionType::put;
  trade.weights = {-1};
  trade.strike = -100;
  CHECK(formula_price(trade) == doctest::Approx(flat).epsilon(1e-13));
}

TEST_CASE("closed forms: spreads match Choi (2018), Table 4") {
  CHECK(std::abs(formula_price(two_asset_call(Payoff::basket, 0, {1, -1})) - 8.5132252) < 1e-7);
  CHECK(std::abs(formula_price(two_asset_call(Payoff::basket, 3.2, {1, -1})) - 6.9990651) < 1e-7);
}

TEST_CASE("closed forms: a geometric basket of one asset twice is that asset") {
  Trade twice = two_asset_call(Payoff::geometric, 95, {0.3, 0.7});
  twice.spots = {100, 100};
  twice.vols = {0.2};
  twice.correlation = 1;
  const Trade once{.type = OptionType::call,
                   .strike = 95,
                   .spots = {100},
                   .vols = {0.2},
                   .dividends = {0.05},
                   .rate = 0.1,
                   .maturity = 1};
  CHECK(formula_price(twice) == doctest::Approx(formula_price(once)).epsilon(1e-13));
}

TEST_CASE("closed forms: Stulz matches a plain double integral") {
  for (const double correlation : {-1.0, -0.6, 0.5, 0.999}) {
    for (const Payoff payoff : {Payoff::max, Payoff::min}) {
      Trade trade = two_asset_call(payoff, 104, {1, 1.1});
      trade.correlation = correlation;
      trade.type = correlation < 0 ? OptionType::put : OptionType::call;
      constexpr double h = 0.023;
      double sum = 0;
      for (int i = -300; i <= 300; ++i) {
        for (int j = -300; j <= 300; ++j) {
          // The lattice is turned, so that no kink follows it.
          const double a = h * (0.8 * i + 0.6001 * j) / std::hypot(0.8, 0.6001);
          const double b = h * (0.6001 * i - 0.8 * j) / std::hypot(0.8, 0.6001);
          const double x = 100 * std::exp(0.03 + 0.2 * a);
          const double y =
              105.6 *
              std::exp(0.045 + 0.1 * (correlation * a + std::sqrt(1 - correlation * correlation) * b));
          const double excess = (payoff == Payoff::max ? std::max(x, y) : std::min(x, y)) - 104;
          sum += std::max(correlation < 0 ? -excess : excess, 0.0) * std::exp(-(a * a + b * b) / 2);
        }
      }
      CHECK(std::abs(formula_price(trade) - std::exp(-0.1) * sum * h * h / (2 * std::numbers::pi)) < 2e-5);
    }
  }
}

TEST_CASE("closed forms: none is claimed for early exercise or three assets") {
  Trade trade = two_asset_call(Payoff::basket, 100, {0.5});
  trade.exercise = Exercise::american;
  CHECK(!closed_form(check_trade(trade, false)));
  trade.exercise = Exercise::european;
  trade.spots = {100, 100, 100};
  trade.vols = {0.2};
  CHECK(!closed_form(check_trade(trade, false)));
}

}  // namespace
}  // namespace wicker::pricing
