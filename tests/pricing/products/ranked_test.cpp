#include "tests/pricing/products/support.hpp"

namespace wicker {
namespace {

Trade ranked_by(Trade trade, std::vector<double> rank_weights) {
  trade.payoff = Payoff::ranked;
  trade.rank_weights = std::move(rank_weights);
  return trade;
}

TEST_CASE("equal rank weights give the basket") {
  for (const Trade& trade : {american_put(2), european_put(3)}) {
    const std::size_t count = trade.spots.size();
    check_agree(rough_price(ranked_by(trade, std::vector(count, 1.0 / static_cast<double>(count)))),
                rough_price(trade));
  }
}

TEST_CASE("the first and last ranks are the best and the worst") {
  const Trade trade = european_put(2);
  check_agree(price(ranked_by(trade, {1, 0})), price(with_payoff(trade, Payoff::max)));
  check_agree(price(ranked_by(trade, {0, 1})), price(with_payoff(trade, Payoff::min)));
}

// The ranks are the assets in another order.
TEST_CASE("puts on every rank add up to puts on every asset, and their forwards to the basket's") {
  const Trade put = european_put(3);
  Trade forward = with_type(put, OptionType::call);
  forward.strike = 0;
  Result puts{.converged = true};
  Result forwards{.converged = true};
  double single_puts = 0;
  double basket = 0;
  for (int i = 0; i < 3; ++i) {
    std::vector<double> one_rank(3);
    one_rank[i] = 1;
    puts = sum_of(puts, price(ranked_by(put, one_rank), {.tolerance = 3e-3}));
    forwards = sum_of(forwards, rough_price(ranked_by(forward, one_rank)));
    const double prepaid = put.spots[i] * std::exp(-put.dividends[i].values[0]);
    single_puts += black_put(prepaid, 100 * std::exp(-0.05), std::pow(put.vols[i].values[0], 2));
    basket += prepaid;
  }
  check_covers(puts, single_puts);
  check_covers(forwards, basket);
}

}  // namespace
}  // namespace wicker
