#include <array>

#include "tests/pricing/simulation/support.hpp"

namespace wicker::pricing {
namespace {

/// The inputs of an option to exchange the second asset for the first.
struct Exchange {
  std::array<double, 2> spots{100, 90};
  std::array<double, 2> vols{0.2, 0.3};
  std::array<double, 2> yields{0.01, 0.04};
  double correlation = 0.3;
  double maturity = 1;

  /// Margrabe's formula.
  [[nodiscard]] double price() const {
    const double variance = vols[0] * vols[0] + vols[1] * vols[1] - 2 * correlation * vols[0] * vols[1];
    return black_call(spots[0] * std::exp(-yields[0] * maturity), spots[1] * std::exp(-yields[1] * maturity),
                      variance * maturity);
  }
};

template <class Input>
double slope_by(Input input, Exchange exchange = {}) {
  constexpr double h = 1e-4;
  input(exchange) += h;
  const double up = exchange.price();
  input(exchange) -= 2 * h;
  return (up - exchange.price()) / (2 * h);
}

void check_within(double value, double truth, double share) {
  CHECK(std::abs(value - truth) <= share * std::abs(truth));
}

/// The aim of a list is a share of its largest entry.
void check_within(const std::vector<double>& values, const std::array<double, 2>& truths, double share) {
  const double largest = std::max(std::abs(truths[0]), std::abs(truths[1]));
  for (std::size_t i = 0; i < 2; ++i) CHECK(std::abs(values.at(i) - truths[i]) <= share * largest);
}

TEST_CASE("the Greeks of an exchange are within their aims") {
  Trade trade = two_asset_put();
  trade.type = OptionType::call;
  trade.strike = 0;
  trade.weights = {1, -1};
  trade.dividends = {0.01, 0.04};
  trade.foreign_rates = {Curve(), 0.05};
  const Result result = simulated(trade, {.tolerance = 1e-4, .greeks = GreekSet::all()});
  CHECK(result.warnings.empty());
  const Greeks& greeks = result.greeks;
  const auto slopes_by = [](std::array<double, 2> Exchange::*inputs, const Exchange& at = {}) {
    return std::array{slope_by([&](Exchange& e) -> double& { return (e.*inputs)[0]; }, at),
                      slope_by([&](Exchange& e) -> double& { return (e.*inputs)[1]; }, at)};
  };
  check_within(greeks.delta, slopes_by(&Exchange::spots), 0.0012);
  check_within(greeks.vega, slopes_by(&Exchange::vols), 0.003);
  check_within(greeks.dividend_rho, slopes_by(&Exchange::yields), 0.003);
  const std::array up = slopes_by(&Exchange::spots, {.spots = {100.01, 90}});
  const std::array down = slopes_by(&Exchange::spots, {.spots = {99.99, 90}});
  check_within(greeks.gamma.at(0), {(up[0] - down[0]) / 0.02, (up[1] - down[1]) / 0.02}, 0.015);
  check_within(greeks.correlation.at(0).at(1), slope_by([](Exchange& e) -> double& { return e.correlation; }),
               0.005);
  check_within(greeks.theta.value(), -slope_by([](Exchange& e) -> double& { return e.maturity; }), 0.015);
  // The rate does not move the foreign asset's drift, so to that asset it is a yield.
  check_within(greeks.rho.value(), slope_by([](Exchange& e) -> double& { return e.yields[1]; }), 0.003);
}

TEST_CASE("a spot's bump stays inside a wall") {
  // At no carry, a call that is knocked out at its strike is worth the distance to it.
  Trade trade = one_asset_call();
  trade.dividends = {0.0};
  trade.rate = 0;
  trade.strike = 99.9;
  trade.lower_barrier = 99.9;
  trade.knock = Knock::out;
  check_within(simulated(trade, {.tolerance = 1e-2, .greeks = {.delta = true}}).greeks.delta.at(0), 1, 0.012);
}

TEST_CASE("a Greek that is far too costly is left out with a warning") {
  Trade trade = two_asset_put();
  trade.spots.assign(40, 100);
  trade.vols = {0.2};
  const Result result = simulated(trade, {.tolerance = 0.05, .greeks = {.gamma = true}});
  CHECK(result.greeks.gamma.empty());
  CHECK(result.warnings.at(0).starts_with("gamma is left out"));
}

}  // namespace
}  // namespace wicker::pricing
