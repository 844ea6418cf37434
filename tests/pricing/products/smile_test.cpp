#include "tests/pricing/products/support.hpp"

namespace wicker {
namespace {

double ssvi_variance(const Ssvi& smile, double k, double years) {
  const double theta = std::pow(smile.atm.values[0], 2) * years;
  const double phi = smile.eta / (std::pow(theta, smile.gamma) * std::pow(1 + theta, 1 - smile.gamma));
  return theta / 2 *
         (1 + smile.rho * phi * k + std::sqrt(std::pow(phi * k + smile.rho, 2) + 1 - smile.rho * smile.rho));
}

TEST_CASE("vanillas reprice under SSVI") {
  for (const double years : {0.1, 1.0, 3.0}) {
    for (const double deviations : {-2.0, 0.0, 1.0}) {
      CAPTURE(years);
      CAPTURE(deviations);
      const double k = deviations * 0.2 * std::sqrt(years);
      const double forward = 96 * std::exp(0.05 * years);
      Trade trade = with_skew(european_put(1));
      trade.maturity = years;
      trade.strike = forward * std::exp(k);
      const double variance = ssvi_variance(index_skew(0.2), k, years);
      check_covers(rough_price(trade), std::exp(-0.05 * years) * black_put(forward, trade.strike, variance));
    }
  }
}

TEST_CASE("an asset keeps its smile beside another") {
  Trade both = with_skew(european_put(2));
  both.strike = 90;
  const double forward = 96 * std::exp(0.05);
  const double variance = ssvi_variance(index_skew(0.2), std::log(90 / forward), 1);
  const double puts = black_put(forward, 90, variance) + black_put(99 * std::exp(0.04), 90, 0.09);
  check_covers(
      sum_of(rough_price(with_payoff(both, Payoff::max)), rough_price(with_payoff(both, Payoff::min))),
      std::exp(-0.05) * puts);
}

TEST_CASE("a flat surface gives the Black-Scholes price") {
  const VolQuotes quotes{.times = {0.5, 1, 2},
                         .strikes = {70, 85, 100, 115, 130},
                         .values = std::vector(3, std::vector(5, 0.2))};
  for (const Curve& flat : {surface(Ssvi{.atm = 0.2, .rho = 0, .eta = 0, .gamma = 0.5}), surface(quotes)}) {
    const auto on_surface = [&](Trade trade) {
      trade.vols[0] = flat;
      return price(trade);
    };
    check_covers(on_surface(european_put(1)), black_put(96, 100 * std::exp(-0.05), 0.04));
    for (const Trade& trade : {american_put(1), european_put(2), phoenix(1)})
      check_agree(on_surface(trade), price(trade));
  }
}

}  // namespace
}  // namespace wicker
