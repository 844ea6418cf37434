#include "tests/pricing/contract/walk.hpp"

namespace wicker::pricing {
namespace {

/// U starts at 95, and the strike is 100.
Trade barrier_put(Knock knock, Monitoring monitoring = {}) {
  Trade trade = two_asset_put();
  trade.lower_barrier = 80;
  trade.knock = knock;
  trade.monitoring = std::move(monitoring);
  trade.rebate = 3;
  return trade;
}

TEST_CASE("a European is one split on one field") {
  Trade trade = two_asset_put();
  const pde::Timeline timeline = timeline_from(trade);
  CHECK(timeline.weights == std::vector{1.0});
  REQUIRE(timeline.dates.size() == 1);
  CHECK(levels_of(timeline.dates[0]) == std::vector{100.0});
  CHECK_FALSE(has_choice(timeline));
  CHECK(paid_on(trade, {95, 91}) == 9);
  CHECK(paid_on(trade, {95, 101}) == 0);

  trade.type = OptionType::call;
  trade.strike = -5;
  CHECK(levels_of(timeline_from(trade).dates[0]).empty());
  CHECK(paid_on(trade, {95, 91}) == 96);
  trade.weights = {1, -1};
  CHECK(paid_on(trade, {10, -6}) == 0);
}

TEST_CASE("a digital pays only in the money") {
  Trade trade = two_asset_put();
  trade.digital = 7;
  CHECK(paid_on(trade, {95, 99}) == 7);
  CHECK(paid_on(trade, {95, 100}) == 0);
  trade.type = OptionType::call;
  CHECK(paid_on(trade, {95, 100}) == 0);
  CHECK(paid_on(trade, {95, 101}) == 7);
}

TEST_CASE("exercise takes the best time that is allowed") {
  const Path path{95, 70, 85, 80, 99};
  Trade trade = two_asset_put();
  trade.exercise = Exercise::bermudan;
  trade.exercise_times = {0, 0.5};
  CHECK(has_choice(timeline_from(trade)));
  CHECK(paid_on(trade, path) == 15);
  CHECK(paid_on(trade, {95, 70, 99, 80, 99}) == 5);
  trade.exercise = Exercise::american;
  trade.exercise_times = {};
  CHECK(paid_on(trade, path) == 30);
  CHECK(timeline_from(trade).dates.at(0).moment == pde::Moment{0});
  trade.exercise_start = 0.5;
  CHECK(paid_on(trade, path) == 20);
  CHECK(timeline_from(trade).dates.size() == 1);
  trade.exercise_start = 1;
  CHECK_FALSE(has_choice(timeline_from(trade)));
}

TEST_CASE("an American holder may exercise before each jump in the window") {
  Trade trade = two_asset_put();
  trade.exercise = Exercise::american;
  trade.exercise_start = 0.5;
  const std::vector jumps{0.25, 0.5, 0.75, 1.0};
  std::vector<pde::Moment> moments;
  for (const pde::Date& date : timeline_from(trade, {.jumps = jumps}).dates) moments.push_back(date.moment);
  CHECK(moments == std::vector<pde::Moment>{{0.75, true}, {1, true}, {1, false}});
}

TEST_CASE("a barrier is hit only when it is watched") {
  const Path touches{95, 80, 90, 90, 90};
  const Path stays{95, 81, 90, 90, 90};
  for (const Monitoring& monitoring : {Monitoring(), Monitoring(std::vector<Time>{0.25, 1})}) {
    CHECK(paid_on(barrier_put(Knock::out, monitoring), touches) == 3);
    CHECK(paid_on(barrier_put(Knock::out, monitoring), stays) == 10);
    CHECK(paid_on(barrier_put(Knock::in, monitoring), touches) == 10);
    CHECK(paid_on(barrier_put(Knock::in, monitoring), stays) == 3);
    CHECK(paid_on(barrier_put(Knock::in, monitoring), {95, 90, 90, 90, 75}) == 25);
  }
  CHECK(paid_on(barrier_put(Knock::out, std::vector<Time>{0.5}), touches) == 10);
  Trade both = barrier_put(Knock::out);
  both.upper_barrier = 110;
  CHECK(paid_on(both, {95, 110, 90}) == 3);
}

TEST_CASE("only a knock-in that can be hit before maturity has a second state") {
  CHECK(timeline_from(barrier_put(Knock::in)).weights.size() == 2);
  CHECK(timeline_from(barrier_put(Knock::out)).weights.size() == 1);
  CHECK(timeline_from(barrier_put(Knock::in, Monitoring::Rule::maturity)).weights.size() == 1);
  Trade knocked = barrier_put(Knock::in);
  knocked.knocked = true;
  CHECK(timeline_from(knocked).weights.size() == 1);
  CHECK_FALSE(timeline_from(knocked).wall);
  CHECK(paid_on(knocked, {95, 90}) == 10);
}

TEST_CASE("a knocked-out option pays its rebate only if it was hit today") {
  Trade trade = barrier_put(Knock::out);
  trade.lower_barrier = 96;
  CHECK(paid_on(trade, {95, 90}) == 3);
  CHECK(timeline_from(trade).dates.at(0).paid_at == 0);
  trade.knocked = true;
  CHECK(paid_on(trade, {95, 90}) == 0);
}

TEST_CASE("the barrier comes before exercise") {
  Trade trade = barrier_put(Knock::out, std::vector<Time>{0.5});
  trade.exercise = Exercise::bermudan;
  trade.exercise_times = {0.25, 0.5};
  CHECK(paid_on(trade, {95, 99, 70, 99, 99}) == 3);
  trade.knock = Knock::in;
  CHECK(paid_on(trade, {95, 60, 70, 99, 99}) == 30);
}

TEST_CASE("an American exercises at a continuous knock-out, once its window is open") {
  Trade trade = barrier_put(Knock::out);
  trade.exercise = Exercise::american;
  CHECK(paid_on(trade, {95, 80, 99, 99, 99}) == 20);
  trade.exercise_start = 0.5;
  CHECK(paid_on(trade, {95, 80, 99, 99, 99}) == 3);
  CHECK(paid_on(trade, {95, 90, 99, 80, 99}) == 20);
}

TEST_CASE("a wall stands for the daily dates that are not asked for") {
  const Trade trade = barrier_put(Knock::out, Monitoring::Rule::daily);
  CHECK(timeline_from(trade).dates.size() == 252);
  CHECK_FALSE(timeline_from(trade, {.daily_dates = 252}).wall);
  const pde::Timeline timeline = timeline_from(trade, {.daily_dates = 5});
  REQUIRE(timeline.dates.size() == 6);
  CHECK(timeline.wall->start == timeline.dates[4].moment.time);
  CHECK(timeline.wall->spacing == doctest::Approx(1.0 / 252));
  CHECK(levels_of(timeline.dates[4]) == std::vector{80.0});
  CHECK(levels_of(timeline.dates[5]) == std::vector{100.0});
  CHECK(timeline_from(trade, {.daily_dates = 0}).wall->start == 0);
}

}  // namespace
}  // namespace wicker::pricing
