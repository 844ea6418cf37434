#include <wicker/surface.hpp>

#include "pricing/simulation/error_bounds.hpp"
#include "tests/pricing/simulation/support.hpp"

namespace wicker::pricing {
namespace {

void check_covers(const Trade& trade, double truth, double tolerance = 3e-3) {
  const Result result = simulated(trade, {.tolerance = tolerance});
  CHECK(result.converged);
  CHECK(result.method == Method::simulation);
  CHECK(std::abs(result.price - truth) <= result.error_estimate);
}

TEST_CASE("one asset with curves, quanto, dividends and a credit spread has Black's price") {
  Trade trade = one_asset_call();
  trade.vols = {Curve({0.25, 0.5}, {0.3, 0.25})};
  trade.foreign_rates = {0.02};
  trade.fx_vols = {0.1};
  trade.fx_correlations = {0.5};
  trade.credit_spread = 0.03;
  trade.cash_dividends = {{{0.2}, {2}}};
  trade.proportional_dividends = {{{0.4}, {0.03}}};
  const double quanto = 0.05 * 0.25 * (0.3 + std::sqrt(0.035));
  const double forward = (100 - 2 * std::exp(0.02 * 0.2)) * 0.97 * std::exp(-0.02 * 0.5 - quanto);
  check_covers(trade, std::exp(-0.11 * 0.5) * black_call(forward, 100, 0.03125), 3e-4);
}

TEST_CASE("every payoff gives the worth of an exchange") {
  Trade trade = two_asset_put();
  trade.type = OptionType::call;
  trade.strike = 0;
  const double variance = 0.04 + 0.09 - 2 * 0.3 * 0.06;
  const double exchange = black_call(100, 90, variance);
  trade.payoff = Payoff::max;
  check_covers(trade, 90 + exchange, 3e-4);
  trade.payoff = Payoff::min;
  check_covers(trade, 100 - exchange, 3e-4);
  trade.payoff = Payoff::ranked;
  trade.rank_weights = {1, -1};
  check_covers(trade, 2 * exchange - 10);
  trade.rank_weights = {};
  trade.weights = {1, -1};
  trade.payoff = Payoff::basket;
  check_covers(trade, exchange);
  trade.payoff = Payoff::geometric;
  trade.strike = 1;
  trade.digital = 5;
  check_covers(trade,
               5 * std::exp(-0.05) * normal_below((std::log(100.0 / 90) + 0.025) / std::sqrt(variance)));
}

TEST_CASE("published barriers and averages are covered") {
  Trade barrier = one_asset_call();  // Haug 1998, p. 72.
  barrier.strike = 90;
  barrier.lower_barrier = 95;
  barrier.knock = Knock::out;
  barrier.rebate = 3;
  check_covers(barrier, 9.0246, 1e-2);
  barrier.knock = Knock::in;
  check_covers(barrier, 7.7627);

  // Lord 2006, Table 4.
  Trade average{
      .type = OptionType::call, .strike = 58.237, .spots = {100}, .vols = {0.5}, .rate = 0.05, .maturity = 5};
  average.averaging_times = {1, 2, 3, 4, 5};
  check_covers(average, 49.3944, 1e-2);
}

TEST_CASE("a wall on two assets has the price of the one that they reduce to") {
  // A down-and-out forward at no carry is worth the distance to its barrier, where the strike is.
  Trade trade = two_asset_put();
  trade.type = OptionType::call;
  trade.rate = 0;
  trade.strike = 85;
  trade.lower_barrier = 85;
  trade.knock = Knock::out;
  check_covers(trade, 10, 1e-2);
  // The worse of two assets that move as one is one asset, but each leg's bridge takes the other as
  // independent.
  trade.payoff = Payoff::min;
  trade.vols = {0.2};
  trade.correlation = 1;
  check_covers(trade, 5, 3e-2);
}

TEST_CASE("a dividend can take the underlying through a wall") {
  Trade trade = one_asset_call();
  trade.vols = {0.0};
  trade.lower_barrier = 95;
  trade.knock = Knock::out;
  trade.rebate = 3;
  trade.proportional_dividends = {{{0.3}, {0.1}}};
  check_covers(trade, 3 * std::exp(-0.08 * 0.3), 1e-8);
}

TEST_CASE("a note with fixed coupons is a bond less a put, and its outlook has the chance of the barrier") {
  Trade note = phoenix();
  note.spots = note.initial_spots = {100};
  note.vols = {0.3};
  note.correlation = Correlation();
  note.autocall_levels = {};
  note.coupon_barriers = {};
  note.lower_barrier = 1;
  note.payment_times = {1};
  const double forward = std::exp(0.05);
  check_covers(note, (1.08 - (black_call(forward, 1, 0.09) + 1 - forward)) / forward, 3e-4);
  const NoteOutlook outlook = simulated(note).outlook.value();
  CHECK(std::abs(outlook.knock_in_probability - normal_below(-0.005 / 0.3)) < 1e-3);
  CHECK(outlook.expected_life == 1);
}

TEST_CASE("local vol gives back the smile") {
  Trade trade = one_asset_call();
  trade.vols = {surface(Ssvi{0.25, -0.6, 1.0, 0.4})};
  trade.strike = 90;
  const double forward = 100 * std::exp(0.02);
  const double theta = 0.03125;
  const double x = std::log(90 / forward) / (std::pow(theta, 0.4) * std::pow(1 + theta, 0.6));
  const double variance = theta / 2 * (1 - 0.6 * x + std::sqrt((x - 0.6) * (x - 0.6) + 0.64));
  check_covers(trade, std::exp(-0.04) * black_call(forward, 90, variance), 1e-3);
}

TEST_CASE("the bound on a bias holds where errors of two orders cancel in the last change") {
  for (const double second_order : {-3.0, -1.0, -1.0 / 3, 0.0, 2.0}) {
    const auto price_at = [&](double step) {
      simulation::Estimates price;
      price.values.fill(10 + step + second_order * step * step);
      return price;
    };
    const simulation::Bias bias = simulation::bias_of(price_at(1), price_at(2), price_at(4), 1);
    CHECK(std::abs(price_at(1).mean() + bias.correction.mean() - 10) <= bias.bound);
  }
}

TEST_CASE("a smile's steps stay within the limit on memory") {
  Trade trade = one_asset_call();
  trade.vols = {surface(Ssvi{0.25, -0.6, 1.0, 0.4})};
  const Result result = simulated(trade, {.tolerance = 1e-5, .max_memory = 400'000});
  CHECK(result.ending == Ending::memory_limit);
  CHECK(result.warnings.at(0).ends_with("limit on memory"));
  CHECK_THROWS_WITH_AS(simulated(trade, {.max_memory = 1000}), doctest::Contains("max_memory"), InputError);
}

TEST_CASE("an outcome that no path has met still counts in the estimate") {
  Trade trade = one_asset_call();
  trade.vols = {2.6};
  trade.maturity = 9;
  int polls = 0;
  const Result result =
      simulate(check_trade(trade, false), {}, [&](const Progress&) { return ++polls < 20; });
  CHECK(result.ending == Ending::time_limit);
  CHECK_FALSE(result.converged);
  CHECK(std::abs(result.price - 100 * std::exp(-0.36)) <= result.error_estimate);
}

TEST_CASE("the result does not depend on the number of threads") {
  Trade note = phoenix();
  note.monitoring.reset();
  const Result alone = simulated(note, {.tolerance = 2e-3, .threads = 1});
  const Result shared = simulated(note, {.tolerance = 2e-3, .threads = 3});
  CHECK(alone.price == shared.price);
  CHECK(alone.error_estimate == shared.error_estimate);
}

TEST_CASE("a trade that ends today is worth its payoff") {
  Trade trade = two_asset_put();
  trade.maturity = 0;
  check_covers(trade, 5, 1e-8);
  trade = one_asset_call();
  trade.maturity = 0;
  trade.digital = 1;
  CHECK(simulated(trade).price == 0);
}

TEST_CASE("a choice is refused") {
  Trade trade = two_asset_put();
  trade.exercise = Exercise::american;
  CHECK_THROWS_WITH_AS(simulated(trade), doctest::Contains("exercise: simulation cannot"), InputError);
  trade = phoenix();
  trade.issuer_call_times = {0.5};
  CHECK_THROWS_WITH_AS(simulated(trade), doctest::Contains("issuer_call_times: simulation cannot"),
                       InputError);
}

}  // namespace
}  // namespace wicker::pricing
