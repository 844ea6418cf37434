// Forwards owe nothing to the vols, so they test the dividends and the drift of a smile by themselves.
#include "tests/pricing/products/support.hpp"

namespace wicker {
namespace {

/// What an asset at maturity is worth today. It pays either cash or shares of its price.
double prepaid_forward(const Trade& trade, std::size_t asset) {
  const double yield = trade.dividends[asset].values[0];
  const double carry = trade.rate.values[0] - yield;
  double spot = trade.spots[asset];
  if (!trade.cash_dividends.empty()) {
    const Dividends& cash = trade.cash_dividends[asset];
    for (std::size_t n = 0; n < cash.times.size(); ++n)
      spot -= cash.values[n] * std::exp(-carry * cash.times[n].years);
    for (const double share : trade.proportional_dividends[asset].values) spot *= 1 - share;
  }
  return spot * std::exp(-yield * trade.maturity.years);
}

template <class Check>
void for_dividends_and_smiles(Check check) {
  Trade plain = european_put(2);
  plain.dividends = {0.02, 0.01};
  int market = 0;
  for (const Trade& trade : {with_dividends(plain), with_skew(plain), with_skew(with_dividends(plain))}) {
    CAPTURE(market);
    check(trade, (prepaid_forward(trade, 0) + prepaid_forward(trade, 1)) / 2);
    ++market;
  }
}

TEST_CASE("a call struck at 0 is the forward, with dividends and smiles") {
  for_dividends_and_smiles([](Trade trade, double forward) {
    trade.type = OptionType::call;
    trade.strike = 0;
    check_covers(price(trade), forward);
  });
}

TEST_CASE("put-call parity holds with dividends and smiles") {
  for_dividends_and_smiles([](const Trade& put, double forward) {
    const Result call = rough_price(with_type(put, OptionType::call));
    check_covers(sum_of(call, rough_price(put), -1), forward - 100 * std::exp(-0.05));
  });
}

TEST_CASE("escrowed dividends give Black's price on their forward") {
  Trade trade = with_dividends(european_put(2));
  for (const std::size_t asset : {0, 1}) {
    trade.weights = {0, 0};
    trade.weights[asset] = 1;
    const double variance = std::pow(trade.vols[asset].values[0], 2);
    check_covers(price(trade), black_put(prepaid_forward(trade, asset), 100 * std::exp(-0.05), variance));
  }
}

TEST_CASE("a call is exercised just before a dividend that takes nearly all of the price") {
  Trade trade = with_type(american_put(1), OptionType::call);
  trade.proportional_dividends = {{{0.5}, {0.9}}};
  const double strike = 100 * std::exp(-0.025);
  check_covers(price(trade), black_put(96, strike, 0.02) + 96 - strike);
}

}  // namespace
}  // namespace wicker
