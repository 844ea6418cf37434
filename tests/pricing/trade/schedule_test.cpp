#include <chrono>

#include "tests/pricing/trade/support.hpp"

namespace wicker::pricing {
namespace {

using namespace std::chrono_literals;

TEST_CASE("a term structure is linear between pillars and keeps its last slope") {
  const TermStructure curve{{0.5, 2}, {0.05, 0.08}};
  CHECK(curve.total(0) == 0);
  CHECK(curve.total(0.25) == doctest::Approx(0.025));
  CHECK(curve.total(1) == doctest::Approx(0.06));
  CHECK(curve.total(3) == doctest::Approx(0.10));
  CHECK(curve.slope(0) == doctest::Approx(0.1));
  CHECK(curve.slope(0.5) == doctest::Approx(0.02));
  CHECK(curve.slope(9) == doctest::Approx(0.02));
}

TEST_CASE("past Bermudan dates drop out, and today counts") {
  Trade trade = two_asset_put();
  trade.valuation_date = 2028y / 2 / 1;
  trade.maturity = 2029y / 2 / 1;
  trade.exercise = Exercise::bermudan;
  trade.exercise_times = {2028y / 3 / 1, 2028y / 1 / 31, 2029y / 2 / 1, 2028y / 2 / 1, 2028y / 3 / 1, 0.5};
  const CheckedTrade checked = check_trade(trade, false);
  CHECK(checked.maturity == 366.0 / 365);
  CHECK(checked.exercise_times == std::vector{0.0, 29.0 / 365, 0.5});
}

TEST_CASE("an exercise time within round-off of the maturity is the maturity") {
  Trade trade = two_asset_put();
  trade.maturity = 0.3;
  trade.exercise = Exercise::bermudan;
  trade.exercise_times = {0.1, 0.1 + 0.2};
  CHECK(check_trade(trade, false).exercise_times == std::vector{0.1});
}

TEST_CASE("a schedule that makes no sense is refused") {
  check_refused("maturity", "expired", [](Trade& t) { t.maturity = -1; });
  check_refused("maturity", "expired: 2027-01-04 is before",
                [](Trade& t) { t.valuation_date = 2027y / 1 / 5, t.maturity = 2027y / 1 / 4; });
  check_refused("maturity", "calendar", [](Trade& t) { t.maturity = 2027y / 2 / 30; });
  check_refused("maturity", "YYYY-MM-DD", [](Trade& t) { t.maturity = 46412; });
  check_refused("valuation_date", "maturity is a date", [](Trade& t) { t.maturity = 2027y / 1 / 4; });
  check_refused("exercise_times", "only when", [](Trade& t) { t.exercise_times = {0.5}; });
  check_refused("exercise_start", "only when", [](Trade& t) { t.exercise_start = 0.5; });
  check_refused("exercise_times", "required", [](Trade& t) { t.exercise = Exercise::bermudan; });
  check_refused("exercise_times[1]", "after the maturity", [](Trade& t) {
    t.exercise = Exercise::bermudan, t.exercise_times = {0.5, 1.5};
  });
  check_refused("exercise_times", "limit of 10000",
                [](Trade& t) { t.exercise = Exercise::bermudan, t.exercise_times.assign(10'001, 0.5); });
  check_refused("exercise_start", "after",
                [](Trade& t) { t.exercise = Exercise::american, t.exercise_start = 2; });
}

TEST_CASE("a bad curve is refused at its pillar") {
  check_refused("vols[0].values[1]", "at the pillar 2028-01-05", [](Trade& t) {
    t.valuation_date = 2027y / 1 / 5;
    t.vols[0] = Curve({0.5, 2028y / 1 / 5}, {0.4, 0.2});
  });
  check_refused("rate.times[1]", "must increase", [](Trade& t) { t.rate = Curve({1, 1}, {0.1, 0.1}); });
  check_refused("rate.times[0]", "in the past", [](Trade& t) { t.rate = Curve({-1, 1}, {0.1, 0.1}); });
  check_refused("rate", "2 times but 1 values", [](Trade& t) { t.rate = Curve({1, 2}, {0.1}); });
}

}  // namespace
}  // namespace wicker::pricing
