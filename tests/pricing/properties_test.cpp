#include <algorithm>
#include <array>
#include <thread>

#include "tests/pricing/trades.hpp"

namespace wicker {
namespace {

const Options loose{.tolerance = 1e-3};

/// Calls check(trade) on seeded trades of every payoff and exercise style, but none that exercises on a
/// ridge.
template <class Check>
void for_random_trades(unsigned seed, int rounds, Check check) {
  std::mt19937 random(seed);
  for (int round = 0; round < rounds; ++round) {
    for (const Payoff payoff : {Payoff::basket, Payoff::geometric, Payoff::max, Payoff::min}) {
      const bool rainbow = payoff == Payoff::max || payoff == Payoff::min;
      Trade trade = random_trade(random, payoff, rainbow ? 2 : 2 + round % 4);
      if (rainbow) trade.type = payoff == Payoff::max ? OptionType::call : OptionType::put;
      CAPTURE(round);
      CAPTURE(payoff);
      check(with_exercise(trade, static_cast<Exercise>(round % 3)));
    }
  }
}

TEST_CASE("put-call parity") {
  std::mt19937 random(2);
  for (int assets = 1; assets <= 12; ++assets) {
    Trade trade = random_trade(random, Payoff::basket, assets);
    if (assets % 3 == 0) trade.weights[0] *= -1;
    const double years = trade.maturity.years;
    double forward = -trade.strike * std::exp(-trade.rate.values[0] * years);
    for (int i = 0; i < assets; ++i)
      forward += trade.weights[i] * trade.spots[i] * std::exp(-trade.dividends[i].values[0] * years);
    trade.type = OptionType::put;
    const Result put = price(trade, loose);
    trade.type = OptionType::call;
    check_covers(price(trade, loose), put.price + forward, put.error_estimate);
  }
}

TEST_CASE("European <= Bermudan <= American") {
  for_random_trades(3, 6, [](const Trade& trade) {
    double floor = 0;
    for (const Exercise exercise : {Exercise::european, Exercise::bermudan, Exercise::american}) {
      const Result result = price(with_exercise(trade, exercise), loose);
      CHECK(result.price + result.error_estimate >= floor);
      floor = result.price - result.error_estimate;
    }
  });
}

TEST_CASE("the order of the assets does not matter") {
  for_random_trades(4, 6, [](const Trade& trade) {
    Trade reversed = trade;
    std::ranges::reverse(reversed.spots);
    std::ranges::reverse(reversed.vols);
    std::ranges::reverse(reversed.dividends);
    std::ranges::reverse(reversed.correlation.matrix);
    for (std::vector<double>& row : reversed.correlation.matrix) std::ranges::reverse(row);
    check_agree(price(trade, loose), price(reversed, loose));
  });
}

TEST_CASE("the price scales with the spots and the strike") {
  for_random_trades(5, 3, [](const Trade& trade) {
    const Result plain = price(trade, loose);
    for (const double factor : {1e-9, 1e12}) {
      Trade scaled = trade;
      scaled.strike *= factor;
      for (double& spot : scaled.spots) spot *= factor;
      CHECK(price(scaled, loose).price / factor == doctest::Approx(plain.price).epsilon(1e-7));
    }
  });
}

TEST_CASE("an asset may be split into two perfectly correlated halves") {
  for_random_trades(6, 6, [](const Trade& trade) {
    Trade split = trade;
    const auto repeat_last = [](auto& list) { list.push_back(list.back()); };
    if (trade.payoff == Payoff::basket || trade.payoff == Payoff::geometric) split.weights.back() /= 2;
    repeat_last(split.spots);
    repeat_last(split.weights);
    repeat_last(split.vols);
    repeat_last(split.dividends);
    for (std::vector<double>& row : split.correlation.matrix) repeat_last(row);
    repeat_last(split.correlation.matrix);
    check_agree(price(trade, loose), price(split, loose));
  });
}

TEST_CASE("a tighter run lies within the estimate of a looser one") {
  for_random_trades(7, 12, [](const Trade& trade) {
    const Result tight = price(trade);
    check_agree(price(trade, {.tolerance = 1e-2}), tight);
    check_agree(price(trade, loose), tight);
  });
}

TEST_CASE("results do not depend on the threads") {
  for (const Trade& trade : {american_put(12), with_payoff(american_put(3), Payoff::min)}) {
    const auto with = [&](int threads) {
      return price(trade, {.tolerance = trade.payoff == Payoff::min ? 1e-3 : 4e-4,
                           .greeks = {.delta = true, .vega = true},
                           .threads = threads});
    };
    const Result one = with(1);
    const Result three = with(3);
    CHECK(one.price == three.price);
    CHECK(one.error_estimate == three.error_estimate);
    CHECK((one.greeks.delta == three.greeks.delta));
    CHECK((one.greeks.vega == three.greeks.vega));
  }
}

TEST_CASE("callers may price from their own threads and OpenMP regions") {
  const Trade trade = american_put(6);
  std::array<double, 6> prices{};
  {
    std::vector<std::jthread> callers;
    callers.reserve(3);
    for (int n = 0; n < 3; ++n) callers.emplace_back([&, n] { prices[n] = price(trade).price; });
#pragma omp parallel for num_threads(3)
    for (int n = 3; n < 6; ++n) prices[n] = price(trade).price;
  }
  CHECK(std::ranges::count(prices, price(trade).price) == 6);
}

}  // namespace
}  // namespace wicker
