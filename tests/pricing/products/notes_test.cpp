#include <numeric>

#include "tests/pricing/products/support.hpp"

namespace wicker {
namespace {

TEST_CASE("a note with no call, no barrier and fixed coupons is a bond less a put") {
  for (const int assets : {1, 2}) {
    Trade note = bare_note(assets);
    note.coupons = {0.01, 0.02, 0.03, 0.04};
    note.strike = 0.9;
    note.credit_spread = 0.01;
    double bond = std::exp(-0.06);
    for (int n = 1; n <= 4; ++n) bond += 0.01 * n * std::exp(-0.06 * n / 4);
    Trade put = with_payoff(european_put(assets), Payoff::min);
    put.strike = 90;
    check_covers(sum_of(price(note), price(put), std::exp(-0.01) / 90), bond);
  }
}

TEST_CASE("a reverse convertible is a bond less a knock-in put") {
  for (const Monitoring& monitoring : {Monitoring(), Monitoring(even_times(4))}) {
    Trade note = bare_note(1);
    note.lower_barrier = 0.75;
    note.monitoring = monitoring;
    const Result put = price(with_lower_barrier(european_put(1), 75, Knock::in, monitoring));
    check_covers(sum_of(price(note), put, 0.01), std::exp(-0.05));
  }
}

/// The chance that the asset of bare_note(1) is at or above a share of its fixing.
double chance_above(double level, double years) {
  return normal_cdf((std::log(0.96 / level) + 0.03 * years) / (0.2 * std::sqrt(years)));
}

TEST_CASE("conditional coupons are digitals, paid after their lag") {
  Trade note = bare_note(1);
  note.strike = 0;
  note.coupons = {0.03};
  note.coupon_barriers = {0.9};
  note.payment_times = {0.3, 0.55, 0.8, 1.05};
  double value = std::exp(-0.05 * 1.05);
  for (int n = 1; n <= 4; ++n)
    value += 0.03 * chance_above(0.9, n / 4.0) * std::exp(-0.05 * (n / 4.0 + 0.05));
  check_covers(price(note, {.tolerance = 1e-6}), value);
}

TEST_CASE("without interest, memory makes up for every coupon if the last is sure") {
  Trade note = bare_note(2);
  note.rate = 0;
  note.strike = 0;
  note.coupons = {0.03};
  note.coupon_barriers = {1, 0.9, 0.95, 0};
  note.memory = true;
  note.unpaid_coupons = 0.06;
  check_covers(price(note), 1.18);
}

TEST_CASE("a note with one call date has the price and the outlook of a digital") {
  Trade note = bare_note(1);
  note.strike = 0;
  note.autocall_levels = {std::nullopt, 1.02, std::nullopt, std::nullopt};
  note.autocall_coupons = {0.04};
  const double called = chance_above(1.02, 0.5);
  const Result result = price(note, {.tolerance = 1e-6});
  check_covers(result, called * 1.04 * std::exp(-0.025) + (1 - called) * std::exp(-0.05));
  const NoteOutlook outlook = result.outlook.value_or(NoteOutlook{});
  REQUIRE(outlook.call_probabilities.size() == 4);
  CHECK(std::abs(outlook.call_probabilities[1] - called) < 1e-4);
  CHECK(std::abs(std::reduce(outlook.call_probabilities.begin(), outlook.call_probabilities.end()) - called) <
        1e-4);
  CHECK(std::abs(outlook.expected_life - (1 - called / 2)) < 1e-4);
}

TEST_CASE("an issuer calls a dear bond at the first chance, and its right makes a note cheaper") {
  Trade note = bare_note(1);
  note.coupons = {0.03};
  const Result uncallable = price(note);
  note.issuer_call_times = {0.5, 0.75};
  check_below(price(note), uncallable);
  note.strike = 0;
  check_covers(price(note), 0.03 * std::exp(-0.0125) + 1.03 * std::exp(-0.025));
}

}  // namespace
}  // namespace wicker
