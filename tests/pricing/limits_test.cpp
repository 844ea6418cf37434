#include <thread>

#include "tests/pricing/trades.hpp"

namespace wicker {
namespace {

/// No limit that these tests set lets it reach 1e-7.
Trade slow_trade() { return with_payoff(american_put(3), Payoff::min); }

void check_stopped(const Result& result, const std::string& reason) {
  static const Result reference = price(slow_trade(), {.tolerance = 1e-3});
  CHECK_FALSE(result.converged);
  CHECK(std::isfinite(result.error_estimate));
  CHECK(std::abs(result.price - reference.price) <= result.error_estimate + reference.error_estimate);
  REQUIRE(result.warnings.size() == 1);
  CHECK_MESSAGE(result.warnings[0].find(reason) != std::string::npos, result.warnings[0]);
}

TEST_CASE("a limit ends the run with the best price and its estimate") {
  check_stopped(price(slow_trade(), {.tolerance = 1e-7, .max_seconds = 1e-6}), "seconds");
  check_stopped(price(slow_trade(), {.tolerance = 1e-7, .max_seconds = 0.1}), "seconds");
  check_stopped(price(slow_trade(), {.tolerance = 1e-7, .max_memory = 3 << 20}), "memory");
}

TEST_CASE("too little memory for any estimate is an error") {
  CHECK_THROWS_AS(static_cast<void>(price(slow_trade(), {.max_memory = 1000})), InputError);
}

TEST_CASE("a caller watches from its own thread, and cancels") {
  const std::thread::id caller = std::this_thread::get_id();
  double seconds = -1;
  const auto watch = [&](const Progress& progress) {
    CHECK((std::this_thread::get_id() == caller));
    CHECK(progress.seconds > seconds);
    seconds = progress.seconds;
    return progress.grids < 3;
  };
  check_stopped(price(slow_trade(), {.tolerance = 1e-7, .threads = 2, .progress = watch}), "cancelled");
}

TEST_CASE("what a watcher throws reaches the caller") {
  const auto fail = [](const Progress& progress) {
    return progress.grids == 0 ? true : throw std::range_error("enough");
  };
  CHECK_THROWS_AS(
      static_cast<void>(price(american_put(40), {.tolerance = 1e-5, .threads = 2, .progress = fail})),
      std::range_error);
}

}  // namespace
}  // namespace wicker
