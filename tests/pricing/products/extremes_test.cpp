// Trades inside the limits on which differences between grids mislead.
#include "pricing/closed_form.hpp"

#include "tests/pricing/products/support.hpp"

namespace wicker {
namespace {

TEST_CASE("a put with vols of 4.9 over nine years lies within its bounds") {
  const double discounted_strike = 100 * std::exp(-0.05 * 9);
  for (const int assets : {1, 2}) {
    for (const Exercise exercise : {Exercise::european, Exercise::american}) {
      CAPTURE(assets);
      CAPTURE(exercise);
      Trade trade = with_exercise(american_put(assets), exercise);
      trade.vols = {4.9};
      trade.maturity = 9;
      // The bounds hold for a run that has not converged too, as the American one on two assets has not by
      // then.
      const auto few_grids = [&](const Progress& progress) {
        return assets == 1 || exercise == Exercise::european || progress.grids < 3;
      };
      const Result result = price(trade, {.tolerance = 1e-2, .progress = few_grids});
      // All but surely the assets end worthless, so the European put is worth its bound to 1e-10.
      if (exercise == Exercise::european) check_covers(result, discounted_strike, 1e-9);
      CHECK(result.price + result.error_estimate >= discounted_strike - 1e-9);
      CHECK(result.price <= (exercise == Exercise::european ? discounted_strike + 1e-12 : 100));
    }
  }
}

// The kink folds back along the second axis, where a few nodes miss its other branch.
TEST_CASE("a spread with a correlation of 0.999 lies inside its estimate") {
  Trade trade{.type = OptionType::call,
              .strike = 2.7,
              .spots = {105, 91},
              .weights = {1, -1},
              .vols = {0.4, 0.43},
              .dividends = {0.029, 0.03},
              .rate = 0.048,
              .correlation = 0.999,
              .maturity = 3};
  check_covers(price(trade), 10.76461503, 1.1e-5);  // By a conditional quadrature in another program.
  for (const double strike : {1.0, 10.0, 25.0}) {
    for (const double second_vol : {0.37, 0.4, 0.43, 0.5}) {
      CAPTURE(strike);
      CAPTURE(second_vol);
      trade.strike = strike;
      trade.vols[1] = second_vol;
      check_covers(price(trade), pricing::closed_form(pricing::check_trade(trade, false)).value().price);
    }
  }
}

}  // namespace
}  // namespace wicker
