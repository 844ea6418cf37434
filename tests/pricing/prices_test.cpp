#include "pricing/closed_form.hpp"
#include "pricing/engine.hpp"
#include "tests/pricing/trades.hpp"

namespace wicker {
namespace {

double formula(const Trade& trade) {
  return pricing::closed_form(pricing::check_trade(trade, false)).value().price;
}

Trade three_asset_spread() {
  return {.type = OptionType::put,
          .strike = -30,
          .spots = {100, 25, 90},
          .weights = {1, -2, -1},
          .vols = {0.4, 0.5, 0.25},
          .dividends = {0.02, 0.035, 0.08},
          .rate = 0.1,
          .correlation = {{1, 0.2, 0.6}, {0.2, 1, -0.3}, {0.6, -0.3, 1}},
          .maturity = 0.75,
          .exercise = Exercise::american};
}

TEST_CASE("Black-Scholes and Margrabe lie inside the estimate at every tolerance") {
  const Trade single = with_exercise(american_put(1), Exercise::european);
  Trade exchange = with_exercise(american_put(2), Exercise::european);
  exchange.weights = {1, -1};
  exchange.strike = 0;
  for (const Trade& trade : {single, exchange}) {
    for (const double tolerance : {1e-2, 1e-3, 1e-4, 1e-5, 1e-6}) {
      const Result result = price(trade, {.tolerance = tolerance});
      check_covers(result, formula(trade));
      CHECK(result.error_estimate <= tolerance * result.price);
    }
  }
}

TEST_CASE("closed forms lie inside the estimate on random European trades") {
  std::mt19937 random(1);
  for (int n = 0; n < 12; ++n) {
    for (const Payoff payoff : {Payoff::basket, Payoff::max, Payoff::min, Payoff::geometric}) {
      const Trade trade = random_trade(random, payoff, payoff == Payoff::geometric ? 1 + 9 * n : 2);
      CAPTURE(n);
      CAPTURE(payoff);
      check_covers(price(trade), formula(trade));
    }
  }
}

TEST_CASE("the estimate covers a tail that lies along a smooth axis") {
  const Trade trade{.type = OptionType::call,
                    .strike = 364.5,
                    .spots = {30.35, 69.65},
                    .weights = {1},
                    .vols = {0.382, 0.261},
                    .dividends = {0.021, 0.03},
                    .rate = 0.028,
                    .correlation = -0.289,
                    .maturity = 3};
  check_covers(price(trade, {.tolerance = 1e-3}), formula(trade));
}

TEST_CASE("a call without dividends is never exercised early") {
  for (const Payoff payoff : {Payoff::basket, Payoff::max}) {
    Trade trade = with_payoff(american_put(2), payoff);
    trade.type = OptionType::call;
    trade.dividends = {};
    const double european = formula(with_exercise(trade, Exercise::european));
    check_covers(price(trade), european);
    check_covers(price(with_exercise(trade, Exercise::bermudan)), european);
  }
}

// With the second asset as the unit of account, the option is a put on the ratio of the two.
TEST_CASE("an American exchange option is an American put on one asset") {
  Trade exchange = american_put(2);
  exchange.weights = {1, -1};
  exchange.strike = 0;
  exchange.dividends = {0.01, 0.06};
  Trade ratio = american_put(1);
  ratio.strike = exchange.spots[1];
  ratio.vols = {std::sqrt(0.2 * 0.2 + 0.3 * 0.3 - 2 * 0.4 * 0.2 * 0.3)};
  ratio.dividends = {0.01};
  ratio.rate = 0.06;
  check_agree(price(exchange), price(ratio, {.tolerance = 1e-6}));
}

// The value is by quadrature of Black's formula over the second asset.
TEST_CASE("a spread at a correlation near 1 is not built on a grid too coarse to see its second axis") {
  const Trade trade{.type = OptionType::put,
                    .strike = 0.99,
                    .spots = {106.327, 96.148},
                    .weights = {1, -1},
                    .vols = {0.438, 0.474},
                    .dividends = {0.01, 0.055},
                    .rate = 0.035,
                    .correlation = 0.999,
                    .maturity = 5};
  check_covers(price(trade), 0.00044828);
}

TEST_CASE("a fixed grid of 64x4x4 prices a three-asset American spread in few cycles") {
  const double reference = 15.20900026;  // american-spread-3 of data/references/benchmark.jsonl
  pricing::Explanation explanation;
  const Result result =
      pricing::price(three_asset_spread(), {.grid = {64, 4, 4}, .steps = 24}, {.explanation = &explanation});
  CHECK(std::abs(result.price - reference) < 1e-4 * reference);
  CHECK(std::abs(result.price - reference) < result.error_estimate);
  REQUIRE(explanation.grids.size() == 1);
  CHECK(explanation.grids[0].steps == 24);
  CHECK(explanation.grids[0].cycles_per_step <= 4);
}

TEST_CASE("second order in space meets the tolerance too") {
  check_agree(price(three_asset_spread(), {.tolerance = 1e-3, .order = 2}), price(three_asset_spread()));
}

TEST_CASE("a hundred assets that move as one are one asset") {
  Trade many = american_put(1);
  many.spots.assign(100, many.spots[0]);
  many.correlation = 1;
  for (const Payoff payoff : {Payoff::basket, Payoff::geometric, Payoff::max, Payoff::min}) {
    check_agree(price(with_payoff(many, payoff)), price(american_put(1), {.tolerance = 1e-6}));
  }
}

// The surpluses of these fall slowly, down to the noise of the first grid, which the combination must not
// chase.
TEST_CASE("weakly correlated assets with much variance converge") {
  Trade trade{.type = OptionType::call,
              .strike = 100,
              .spots = {100, 100, 100, 100},
              .vols = {0.4},
              .rate = 0,
              .correlation = 0.1,
              .maturity = 5};
  check_covers(price(trade), 21.6920965);  // Choi (2018), Table 7
  trade.correlation = 0.3;
  check_covers(price(trade), 25.0292992);
}

}  // namespace
}  // namespace wicker
