// The grids and the simulation share the contract and the market, and no numerical method.
#include <array>

#include "tests/pricing/products/support.hpp"

namespace wicker {
namespace {

struct Pair {
  Result grid;
  Result paths;
};

Pair check_methods_agree(const Trade& trade, double tolerance) {
  Pair pair{price(trade, {.tolerance = tolerance, .method = Method::grid}),
            price(trade, {.tolerance = tolerance, .method = Method::simulation})};
  CHECK(pair.grid.method == Method::grid);
  CHECK(pair.paths.method == Method::simulation);
  check_agree(pair.grid, pair.paths);
  return pair;
}

double draw_between(std::mt19937& random, double low, double high) {
  return std::lerp(low, high, static_cast<double>(random()) / 0x1p32);
}

Trade drawn_vanilla(std::mt19937& random, int round) {
  constexpr std::array payoffs{Payoff::basket, Payoff::min, Payoff::geometric, Payoff::max};
  return random_trade(random, payoffs[round % 4], round % 5 == 0 ? 1 : 2);
}

Trade drawn_barrier(std::mt19937& random, int round) {
  Trade trade = drawn_vanilla(random, round);
  trade.knock = random() % 2 == 0 ? Knock::out : Knock::in;
  const auto sides = random() % 3;
  if (sides != 0) trade.lower_barrier = draw_between(random, 70, 88);
  if (sides != 1) trade.upper_barrier = draw_between(random, 115, 140);
  trade.rebate = draw_between(random, 1, 3);
  if (round % 3 != 0) trade.monitoring = even_times(2 + round % 5, trade.maturity.years);
  return trade;
}

Trade drawn_note(std::mt19937& random, int round) {
  Trade trade = random_trade(random, round % 3 == 2 ? Payoff::basket : Payoff::min, round % 4 == 0 ? 1 : 2);
  trade.type = OptionType::note;
  trade.initial_spots = {100};
  trade.strike = draw_between(random, 0.8, 1);
  trade.observation_times = even_times(2 + round % 4, trade.maturity.years);
  trade.autocall_levels = {draw_between(random, 0.95, 1.1)};
  trade.autocall_coupons = {draw_between(random, 0, 0.02)};
  trade.coupons = {draw_between(random, 0.01, 0.04)};
  trade.coupon_barriers = {draw_between(random, 0.7, 0.9)};
  trade.memory = round % 2 == 1;
  trade.lower_barrier = draw_between(random, 0.6, 0.8);
  trade.monitoring = round % 3 == 0 ? Monitoring::Rule::continuous : Monitoring::Rule::maturity;
  trade.credit_spread = draw_between(random, 0, 0.02);
  return trade;
}

TEST_CASE("the grid agrees with the simulation on random barriers") {
  std::mt19937 random(11);
  for (int round = 0; round < (sanitized ? 3 : 12); ++round) {
    CAPTURE(round);
    check_methods_agree(drawn_barrier(random, round), 3e-3);
  }
}

TEST_CASE("the grid agrees with the simulation on random digitals, averages, ranks and dividends") {
  std::mt19937 random(12);
  for (int round = 0; round < (sanitized ? 1 : 4); ++round) {
    CAPTURE(round);
    Trade digital = drawn_vanilla(random, round);
    digital.digital = 10;
    Trade average = random_trade(random, Payoff::basket, 2);
    average.averaging_times = even_times(3 + round, average.maturity.years);
    Trade ranked = with_payoff(random_trade(random, Payoff::max, 2), Payoff::ranked);
    ranked.rank_weights = {0.3, 0.7};
    for (const Trade& trade : {digital, average, ranked, with_dividends(drawn_barrier(random, round + 1))})
      check_methods_agree(trade, 3e-3);
  }
}

TEST_CASE("the grid agrees with the simulation on random notes, and on their outlook") {
  constexpr double tolerance = 5e-4;
  // The grid aims at this error in a chance.
  const auto near = [](double chance) { return doctest::Approx(chance).epsilon(1e-2).scale(1 - chance); };
  std::mt19937 random(13);
  for (int round = 0; round < (sanitized ? 2 : 8); ++round) {
    CAPTURE(round);
    const Trade note = drawn_note(random, round);
    const Pair pair = check_methods_agree(note, tolerance);
    const NoteOutlook grid = pair.grid.outlook.value_or(NoteOutlook{});
    const NoteOutlook paths = pair.paths.outlook.value_or(NoteOutlook{});
    REQUIRE(grid.call_probabilities.size() == note.observation_times.size());
    REQUIRE((grid.call_times == paths.call_times));
    for (std::size_t n = 0; n < grid.call_times.size(); ++n)
      CHECK(grid.call_probabilities[n] == near(paths.call_probabilities[n]));
    CHECK(grid.knock_in_probability == near(paths.knock_in_probability));
    CHECK(grid.expected_life / note.maturity.years == near(paths.expected_life / note.maturity.years));
  }
}

TEST_CASE("the grid agrees with the simulation under a smile" * doctest::skip(sanitized)) {
  std::mt19937 random(14);
  for (int round = 0; round < 2; ++round) {
    CAPTURE(round);
    check_methods_agree(with_skew(drawn_vanilla(random, round + 1)), 1e-2);
    check_methods_agree(with_skew(with_dividends(drawn_barrier(random, round))), 1e-2);
    check_methods_agree(with_skew(drawn_note(random, round)), 2e-3);
  }
}

}  // namespace
}  // namespace wicker
