#include <doctest/doctest.h>

#include <cmath>

#include "pricing/desk/aged.hpp"
#include "pricing/desk/exercise_region.hpp"
#include "pricing/desk/ladder.hpp"

namespace wicker::pricing {
namespace {

Trade lone_put() {
  return {
      .type = OptionType::put, .strike = 100, .spots = {100}, .vols = {0.2}, .rate = 0.05, .maturity = 1.0};
}

}  // namespace

TEST_CASE("an aged option has the forward curves and the dates that are left") {
  Trade trade = lone_put();
  trade.vols = {Curve({0.5, 1.0}, {0.2, 0.3})};
  trade.rate = Curve({0.5, 1.0}, {0.02, 0.04});
  trade.cash_dividends = {{{0.25, 0.75}, {1, 2}}};
  trade.exercise = Exercise::bermudan;
  trade.exercise_times = {0.25, 0.5, 0.75};
  const CheckedTrade aged = check_trade(aged_option(trade, check_trade(trade, false), 0.5), false);
  CHECK(aged.maturity == 0.5);
  CHECK(aged.exercise_times == std::vector{0.25});
  CHECK(aged.rate.total(0.5) == doctest::Approx(0.04 - 0.01));
  CHECK(aged.assets[0].variance.total(0.5) == doctest::Approx(0.09 - 0.02));
  REQUIRE(aged.assets[0].cash_dividends.size() == 1);
  CHECK(aged.assets[0].cash_dividends[0].time == 0.25);
}

TEST_CASE("a put with one early date is exercised where Black's formula falls below the payoff") {
  Trade trade = lone_put();
  trade.exercise = Exercise::bermudan;
  trade.exercise_times = {0.5};
  Repricer repricer({.tolerance = 1e-3});
  const ExerciseRegion region = region_over_time(trade, check_trade(trade, false), repricer);
  REQUIRE(region.lines.size() == 1);
  REQUIRE(region.lines[0].spans.size() == 1);
  const auto gain_from_holding = [](double spot) {
    const double deviation = 0.2 * std::sqrt(0.5);
    const double d = (std::log(spot / 100) + 0.025) / deviation + deviation / 2;
    const auto below = [](double x) { return std::erfc(x / std::sqrt(2.0)) / 2; };
    return 100 * std::exp(-0.025) * below(d - deviation) - spot * below(d) - (100 - spot);
  };
  const double edge = 100 * region.lines[0].spans[0].high;
  CHECK(gain_from_holding(edge - 0.3) < 0);
  CHECK(gain_from_holding(edge + 0.3) > 0);
}

TEST_CASE("an American call on a cash dividend is exercised only just before it") {
  Trade trade = lone_put();
  trade.type = OptionType::call;
  trade.exercise = Exercise::american;
  trade.cash_dividends = {{{0.7}, {4}}};
  Repricer repricer({.tolerance = 1e-3});
  std::vector<Transect> lines = region_over_time(trade, check_trade(trade, false), repricer).lines;
  std::erase_if(lines, [](const Transect& line) { return line.spans.empty(); });
  REQUIRE(lines.size() == 1);
  CHECK(lines[0].across.low == doctest::Approx(0.7).epsilon(1e-4));
  // By Black's formula, the call that is left after the drop is worth the payoff before it at a spot of 108
  // or so.
  CHECK(lines[0].spans[0].low > 1.05);
  CHECK(lines[0].spans[0].low < 1.12);
}

TEST_CASE("a ladder holds single prices, and marks where U meets the strike") {
  Trade trade = lone_put();
  trade.strike = 80;
  const Options options{.tolerance = 1e-2, .greeks = {.delta = true}};
  Repricer repricer(options);
  const Ladder ladder = spot_ladder(trade, check_trade(trade, false), 0, repricer);
  REQUIRE(ladder.levels.size() == 1);
  CHECK(ladder.levels[0].factor == doctest::Approx(0.8));
  trade.spots[0] *= ladder.rungs.at(7).factor;
  CHECK(ladder.rungs[7].value == price(trade, options).price);
  CHECK(ladder.rungs[7].delta == price(trade, options).greeks.delta);
}

}  // namespace wicker::pricing
