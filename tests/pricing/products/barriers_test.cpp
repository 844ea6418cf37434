#include "tests/pricing/products/support.hpp"

namespace wicker {
namespace {

using Rule = Monitoring::Rule;

TEST_CASE("a knock-in and a knock-out add up to the vanilla") {
  for (const Trade& vanilla : {european_put(1), with_type(european_put(2), OptionType::call),
                               with_payoff(european_put(2), Payoff::min)}) {
    for (const Monitoring& monitoring :
         {Monitoring(), Monitoring(Rule::maturity), Monitoring(even_times(4))}) {
      for (const bool is_double : {false, true}) {
        CAPTURE(vanilla.payoff);
        CAPTURE(monitoring.rule);
        CAPTURE(is_double);
        Trade trade = with_lower_barrier(vanilla, 75, Knock::out, monitoring);
        if (is_double) trade.upper_barrier = 130;
        const Result out = rough_price(trade);
        trade.knock = Knock::in;
        check_agree(sum_of(out, rough_price(trade)), rough_price(vanilla));
      }
    }
  }
}

// Without interest it does not matter when a rebate is paid, and exactly one of the two pays it.
TEST_CASE("the rebates of a knock-in and a knock-out add up to a bond") {
  Trade vanilla = european_put(1);
  vanilla.rate = 0;
  for (const Monitoring& monitoring : {Monitoring(), Monitoring(even_times(4))}) {
    Trade trade = with_lower_barrier(vanilla, 80, Knock::out, monitoring);
    trade.rebate = 3;
    const Result out = price(trade);
    trade.knock = Knock::in;
    check_covers(sum_of(out, price(trade)), 3 + black_put(96, 100, 0.04));
  }
}

TEST_CASE("an American knock-in lies between the European one and the American vanilla") {
  for (const int assets : {1, 2}) {
    for (const Monitoring& monitoring : {Monitoring(), Monitoring(even_times(4))}) {
      CAPTURE(assets);
      CAPTURE(monitoring.rule);
      const Result vanilla = rough_price(american_put(assets));
      const Result in = rough_price(with_lower_barrier(american_put(assets), 75, Knock::in, monitoring));
      check_below(rough_price(with_lower_barrier(european_put(assets), 75, Knock::in, monitoring)), in);
      check_below(in, vanilla);
      // Whoever holds both can follow the vanilla's exercise, and do better.
      const Result out = rough_price(with_lower_barrier(american_put(assets), 75, Knock::out, monitoring));
      check_below(vanilla, sum_of(in, out));
    }
  }
}

TEST_CASE("an American put that must pass its barrier to be in the money is the vanilla") {
  Trade vanilla = american_put(1);
  vanilla.strike = 85;
  check_agree(price(with_lower_barrier(vanilla, 88, Knock::in, {})), price(vanilla));
}

TEST_CASE("a knock-out is worth more the less often it is watched") {
  for (const int assets : {1, 2}) {
    CAPTURE(assets);
    Trade vanilla = with_type(european_put(assets), OptionType::call);
    vanilla.maturity = 0.25;
    const auto watched = [&](const Monitoring& monitoring) {
      return rough_price(with_lower_barrier(vanilla, 93, Knock::out, monitoring));
    };
    const Result daily = watched(Rule::daily);
    const Result monthly = watched(even_times(3, 0.25));
    check_below(watched(Rule::continuous), daily);
    check_below(daily, monthly);
    check_below(monthly, rough_price(vanilla));
    check_agree(daily, watched(even_times(63, 0.25)));
  }
}

TEST_CASE("a barrier that was hit leaves the vanilla, or nothing") {
  Trade trade = with_lower_barrier(american_put(1), 80, Knock::in, {});
  trade.knocked = true;
  check_agree(price(trade), price(american_put(1)));
  trade.knock = Knock::out;
  check_covers(price(trade), 0);
}

}  // namespace
}  // namespace wicker
