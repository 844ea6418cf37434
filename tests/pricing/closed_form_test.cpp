#include "pricing/closed_form.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <doctest/doctest.h>

#include <wicker/surface.hpp>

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

TEST_CASE("closed forms: fixings, dividends and a credit spread") {
  // Haug, Haug and Lewis 2003, the escrowed model.
  Trade trade{
      .type = OptionType::call, .strike = 100, .spots = {100}, .vols = {0.3}, .rate = 0.06, .maturity = 1};
  trade.cash_dividends = {{{0.5}, {7}}};
  CHECK(std::abs(formula_price(trade) - 10.6932) < 1e-4);
  trade.initial_spots = {50};
  trade.strike = 2;
  trade.credit_spread = 0.02;
  CHECK(std::abs(formula_price(trade) * 50 * std::exp(0.02) - 10.6932) < 1e-4);

  // BENCHOP 2015, problem 2.
  trade = {
      .type = OptionType::call, .strike = 100, .spots = {90}, .vols = {0.15}, .rate = 0.03, .maturity = 0.5};
  trade.proportional_dividends = {{{0.4}, {0.03}}};
  CHECK(formula_price(trade) == doctest::Approx(0.623811094545539).epsilon(1e-8));
}

TEST_CASE("closed forms: continuous barriers and digitals") {
  // Haug 1998, p. 72, and Haug 2007.
  Trade trade{.type = OptionType::call,
              .strike = 90,
              .spots = {100},
              .vols = {0.25},
              .dividends = {0.04},
              .rate = 0.08,
              .maturity = 0.5};
  trade.rebate = 3;
  const auto check_out_and_in = [&](double out, double in) {
    trade.knock = Knock::out;
    CHECK(std::abs(formula_price(trade) - out) < 1e-4);
    trade.knock = Knock::in;
    CHECK(std::abs(formula_price(trade) - in) < 1e-4);
  };
  trade.lower_barrier = 95;
  check_out_and_in(9.0246, 7.7627);
  trade.lower_barrier.reset();
  trade.upper_barrier = 105;
  trade.type = OptionType::put;
  check_out_and_in(3.7760, 1.4653);

  trade = {
      .type = OptionType::call, .strike = 100, .spots = {100}, .vols = {0.15}, .rate = 0.1, .maturity = 0.25};
  trade.lower_barrier = 90;
  trade.upper_barrier = 110;
  trade.knock = Knock::out;
  CHECK(std::abs(formula_price(trade) - 1.2055) < 1e-4);

  trade = {.type = OptionType::put,
           .strike = 80,
           .spots = {100},
           .vols = {0.35},
           .dividends = {0.06},
           .rate = 0.06,
           .maturity = 0.75};
  trade.digital = 10;
  CHECK(std::abs(formula_price(trade) - 2.6710) < 1e-4);
}

TEST_CASE("closed forms: none stands for a trade that it does not price") {
  const auto has_form = [](auto change) {
    Trade trade = two_asset_call(Payoff::basket, 100, {});
    change(trade);
    return closed_form(check_trade(trade, false)).has_value();
  };
  const auto knock_out = [](Trade& t) { t.lower_barrier = 80, t.knock = Knock::out; };
  const auto lognormal_knock_out = [&](Trade& t) { knock_out(t), t.payoff = Payoff::geometric; };
  CHECK(has_form(lognormal_knock_out));
  CHECK_FALSE(has_form(knock_out));
  CHECK_FALSE(has_form([&](Trade& t) { lognormal_knock_out(t), t.monitoring = Monitoring::Rule::daily; }));
  CHECK_FALSE(has_form([&](Trade& t) { lognormal_knock_out(t), t.rate = Curve({0.5, 1}, {0.1, 0.2}); }));
  CHECK_FALSE(has_form([&](Trade& t) { lognormal_knock_out(t), t.cash_dividends = {{{0.5}, {1}}}; }));
  CHECK_FALSE(has_form([](Trade& t) { t.digital = 1; }));
  CHECK_FALSE(has_form([](Trade& t) { t.averaging_times = {0.5, 1}; }));
  CHECK_FALSE(has_form([](Trade& t) { t.payoff = Payoff::ranked, t.rank_weights = {0.3, 0.7}; }));
  CHECK_FALSE(has_form([](Trade& t) { t.type = OptionType::note, t.observation_times = {1}; }));
  CHECK_FALSE(has_form([](Trade& t) { t.vols[0] = surface(Ssvi{0.2, -0.5, 1, 0.4}); }));
}

}  // namespace
}  // namespace wicker::pricing
