#include <cmath>

#include "tests/pricing/trade/support.hpp"

namespace wicker::pricing {
namespace {

using doctest::Approx;

template <class Change>
void check_note_refused(std::string_view field, std::string_view words, Change change) {
  check_refused(field, words, [&](Trade& trade) { change(trade = phoenix()); });
}

std::vector<Time> equal_steps(int count) {
  std::vector<Time> times;
  for (int k = 1; k <= count; ++k) times.emplace_back(1.0 * k / count);
  return times;
}

TEST_CASE("the scale of the tolerance is the size of what is paid") {
  Trade trade = two_asset_put();
  const auto scale = [&] { return tolerance_scale(check_trade(trade, false)); };
  trade.weights = {1, -2};
  CHECK(scale() == 280);
  trade.payoff = Payoff::ranked;
  trade.rank_weights = {0, 1};
  CHECK(scale() == 180);
  trade.payoff = Payoff::geometric;
  trade.rank_weights = {};
  trade.initial_spots = {50, 30};
  trade.strike = 1;
  CHECK(scale() == Approx(2.0 / 9));
  trade.digital = 7;
  CHECK(scale() == 7);
  CHECK(tolerance_scale(check_trade(phoenix(), false)) == 1);
}

TEST_CASE("contradictory terms of the underlying are refused") {
  check_refused("rank_weights", "required", [](Trade& t) { t.payoff = Payoff::ranked; });
  check_refused("rank_weights", "each of the 2 ranks",
                [](Trade& t) { t.payoff = Payoff::ranked, t.rank_weights = {1}; });
  check_refused("rank_weights", "only when", [](Trade& t) { t.rank_weights = {0, 1}; });
  check_refused("initial_spots[1]", "positive", [](Trade& t) { t.initial_spots = {1, 0}; });
  check_refused("strike", "write 100% or 1", [](Trade& t) { t.initial_spots = t.spots; });
  check_refused("digital", "european", [](Trade& t) { t.digital = 1, t.exercise = Exercise::american; });
  check_refused("averaging_times", "basket",
                [](Trade& t) { t.averaging_times = {1}, t.payoff = Payoff::max; });
  check_refused("averaging_times[1]", "increase", [](Trade& t) { t.averaging_times = {1, 0.5}; });
  check_refused("averaging_times", "limit of 1500", [](Trade& t) { t.averaging_times = equal_steps(751); });
  check_refused("average_so_far", "required", [](Trade& t) { t.averaging_times = {-1, 1}; });
  check_refused("average_so_far", "none of", [](Trade& t) { t.averaging_times = {1}, t.average_so_far = 9; });
}

TEST_CASE("the past of an average is a known amount") {
  Trade trade = two_asset_put();
  trade.averaging_times = {-0.5, -0.25, 0, 0.5, 1};
  trade.average_so_far = 80;
  const Average average = check_trade(trade, false).average.value();
  CHECK(average.times == std::vector{0.0, 0.5, 1.0});
  CHECK(average.weight == Approx(0.2));
  CHECK(average.known == Approx(32));
}

TEST_CASE("contradictory terms of a barrier are refused") {
  check_refused("knock", "required with an upper_barrier", [](Trade& t) { t.upper_barrier = 120; });
  check_refused("knock", "only with", [](Trade& t) { t.knock = Knock::in; });
  check_refused("rebate", "only with", [](Trade& t) { t.rebate = 1; });
  check_refused("lower_barrier", "upper_barrier", [](Trade& t) { t.lower_barrier = t.upper_barrier = 90; });
  check_note_refused("lower_barrier", "write 60% or 0.6", [](Trade& t) { t.lower_barrier = 60; });
  check_note_refused("monitoring[0]", "after the maturity",
                     [](Trade& t) { t.monitoring = std::vector<Time>{2}; });
  check_note_refused("monitoring", "limit of 10000", [](Trade& t) { t.monitoring = equal_steps(10'001); });
}

TEST_CASE("a barrier that is watched today and passed counts as hit") {
  Trade trade = two_asset_put();
  trade.lower_barrier = 95;
  trade.knock = Knock::out;
  for (const Monitoring& monitoring :
       {Monitoring(), Monitoring(Monitoring::Rule::daily), Monitoring(std::vector<Time>{0, 1})}) {
    trade.monitoring = monitoring;
    const CheckedTrade checked = check_trade(trade, false);
    CHECK(checked.barrier->knocked);
    CHECK(checked.barrier->hit_today);
    CHECK(checked.warnings.at(0).starts_with("lower_barrier: the underlying is at 95"));
  }
  trade.monitoring = std::vector<Time>{-1, 1, 0.5};
  CHECK_FALSE(check_trade(trade, false).barrier->knocked);
  CHECK(check_trade(trade, false).barrier->times == std::vector{0.5, 1.0});
  trade.monitoring.reset();
  trade.knocked = true;
  CHECK_FALSE(check_trade(trade, false).barrier->hit_today);
}

TEST_CASE("daily dates fall on the observations that they are but for rounding") {
  Trade trade = phoenix();
  trade.observation_times = {0.083333, 0.5, 0.75, 1};
  trade.monitoring = Monitoring::Rule::daily;
  const std::vector<double> times = check_trade(trade, false).barrier->times;
  REQUIRE(times.size() == 252);
  CHECK(times[0] == Approx(1.0 / 252));
  CHECK(times[20] == 0.083333);
  CHECK(times.back() == 1);
}

TEST_CASE("past observations drop out with their entries") {
  Trade trade = phoenix();
  trade.observation_times = {-0.25, 0, 0.5, 1};
  trade.coupons = {0.01, 0.02, 0.03, 0.04};
  trade.payment_times = {-0.2, 0.05, 0.55, 1.05};
  trade.issuer_call_times = {-0.25, 0.5};
  trade.strike = 0.8;
  const Note note = check_trade(trade, false).note.value();
  REQUIRE(note.observations.size() == 3);
  CHECK(note.observations[0].coupon == 0.02);
  CHECK(note.observations[0].autocall_level == 1);
  CHECK_FALSE(note.observations[0].issuer_may_call);
  CHECK(note.observations[1].issuer_may_call);
  CHECK(note.observations[2].paid_at == 1.05);
  CHECK(note.gearing == 1.25);
}

TEST_CASE("contradictory terms of a note are refused") {
  check_refused("coupons", "only when type is note", [](Trade& t) { t.coupons = {0.02}; });
  check_note_refused("observation_times", "required", [](Trade& t) { t.observation_times = {}; });
  check_note_refused("observation_times", "must be the maturity", [](Trade& t) { t.maturity = 2; });
  check_note_refused("coupons", "observation_times has 4", [](Trade& t) { t.coupons = {0.01, 0.02}; });
  check_note_refused("autocall_levels[1]", "write 95%", [](Trade& t) { t.autocall_levels[1] = 95; });
  check_note_refused("issuer_call_times[0]", "not one of", [](Trade& t) { t.issuer_call_times = {0.3}; });
  check_note_refused("payment_times", "before", [](Trade& t) { t.payment_times = {0.9}; });
  check_note_refused("unpaid_coupons", "memory", [](Trade& t) { t.unpaid_coupons = 0.02; });
  check_note_refused("upper_barrier", "type is note", [](Trade& t) { t.upper_barrier = 1.2; });
  check_note_refused("exercise", "issuer_call_times", [](Trade& t) { t.exercise = Exercise::american; });
  check_note_refused("observation_times", "limit of 64", [](Trade& t) {
    t.issuer_call_times = t.observation_times = equal_steps(65);
    t.autocall_levels = {};
    t.memory = true;
  });
}

TEST_CASE("dividends count from after today up to maturity") {
  Trade trade = two_asset_put();
  trade.cash_dividends = {{{1.5, 1, 0, 0.5, 0.5}, {1, 2, 3, 4, 5}}, {}};
  trade.proportional_dividends = {{{0.5, 0.5}, {0.5, 0.2}}};
  const std::vector<Asset> assets = check_trade(trade, false).assets;
  REQUIRE(assets[0].cash_dividends.size() == 2);
  CHECK(assets[0].cash_dividends[0].value == 9);
  CHECK(assets[0].cash_dividends[1].time == 1);
  CHECK(assets[1].cash_dividends.empty());
  CHECK(assets[1].proportional_dividends.at(0).value == Approx(0.6));

  check_refused("cash_dividends", "nothing of the spot, 90", [](Trade& t) {
    t.cash_dividends = {{{0.5}, {95}}};
  });
  check_refused("cash_dividends", "1 times but 2", [](Trade& t) { t.cash_dividends = {{{0.5}, {1, 2}}}; });
  check_refused("proportional_dividends.values[0]", "write 3%", [](Trade& t) {
    t.proportional_dividends = {{{0.5}, {3}}};
  });
}

TEST_CASE("an empty foreign rate is that of the payout currency") {
  Trade trade = two_asset_put();
  trade.foreign_rates = {Curve(), 0.01};
  trade.credit_spread = 0.015;
  const CheckedTrade checked = check_trade(trade, false);
  CHECK_FALSE(checked.assets[0].foreign);
  CHECK(checked.assets[0].funding.slope(0) == 0.05);
  CHECK(checked.assets[1].foreign);
  CHECK(checked.credit_spread == 0.015);
}

}  // namespace
}  // namespace wicker::pricing
