#include <chrono>

#include "tests/tools/input/support.hpp"

namespace wicker::tools {
namespace {

using namespace std::chrono_literals;

Time maturity_of(const std::string& cell, const std::string& today = "", const InputOptions& options = {}) {
  return only_trade("maturity,valuation_date\n" + cell + ',' + today, "", options).maturity;
}

TEST_CASE("a tenor counts on the calendar where there is a valuation date, and in years otherwise") {
  CHECK(maturity_of("6M", "2026-08-31").date == 2027y / 2 / 28);
  CHECK(maturity_of("1y 2 weeks", "2026-12-21").date == 2028y / 1 / 4);
  CHECK(maturity_of("18M").years == 1.5);
  CHECK(maturity_of("73D").years == 0.2);
  CHECK(only_trade("strike,Days to expiry\n1,73").maturity.years == 0.2);
  CHECK(only_trade("strike,Tenor (months)\n1,3").maturity.years == 0.25);
  check_mentions(only_error("strike,maturity\n1,6Q"), "nor a tenor");
}

TEST_CASE("a serial date is read with a warning") {
  CHECK(maturity_of("46556", "46377").date == 2027y / 6 / 18);
  CHECK(maturity_of("46377.75", "46377.25").years == 0.5 / 365);
  check_mentions(first_warnings("strike,maturity\n1,46556"), "read as 2027-06-18");
}

TEST_CASE("hours count where the valuation date has them too") {
  CHECK(maturity_of("2026-12-21 4:00 PM", "2026-12-21 10:00").years == 0.25 / 365);
  CHECK(maturity_of("2026-12-21T16:00:00-05:00", "2026-12-21T20:30+0530").years == 0.25 / 365);
  CHECK(maturity_of("2027-01-31 00:00:00", "2026-12-21 00:00:00").date == 2027y / 1 / 31);
  CHECK(first_warnings("maturity,as_of\n2027-01-31 00:00:00,2026-12-21") == "");
  check_mentions(first_warnings("maturity,as_of\n2027-01-31 16:00,2026-12-21"), "only whole days count");
  check_mentions(only_error("maturity,as_of\n2027-01-31 26:00,2026-12-21"), "not a time of day");
  const Trade trade =
      only_trade("maturity,as_of,exercise_times\n2027-01-31 09:00,2026-12-21 15:00,2027-01-31");
  CHECK(trade.exercise_times.at(0).years == trade.maturity.years);
}

TEST_CASE("one date with a single reading settles the order, for those before it too") {
  const std::string first = "strike,maturity\n1,3/5/2027\n";
  CHECK(read_book(first + "1,18/6/2027").at(0).trade.maturity.date == 2027y / 5 / 3);
  CHECK(read_book(first + "1,6/18/2027").at(0).trade.maturity.date == 2027y / 3 / 5);
  check_mentions(first_warnings(first + "1,6/18/2027"), "read as 2027-03-05");
  check_mentions(only_error(first), "--date-order");
  check_mentions(only_error(first + "1,6/18/2027\n1,18/6/2027"), "ambiguous");
  check_mentions(only_error(first + "1,18.6.2027"), "ambiguous");
}

TEST_CASE("a stated order holds for every date") {
  const InputOptions day_first{.date_order = DateOrder::day_first};
  CHECK(maturity_of("03-05-27", "", day_first).date == 2027y / 5 / 3);
  check_mentions(read_book("strike,maturity\n1,6/18/2027", "", day_first).at(0).error, "--date-order");
}

}  // namespace
}  // namespace wicker::tools
