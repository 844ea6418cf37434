#include <cmath>

#include "pricing/trade/correlation.hpp"
#include "tests/pricing/trade/support.hpp"

namespace wicker::pricing {
namespace {

void set_assets(Trade& trade, std::size_t count) {
  trade.spots.assign(count, 100);
  trade.vols = {0.2};
}

/// Of rank 2: cos(a_i - a_j), with each entry rounded to a multiple of `unit`.
Correlation planar_correlation(std::size_t count, double unit) {
  std::vector<std::vector<double>> rows(count);
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t j = 0; j < count; ++j) {
      rows[i].push_back(std::round(std::cos(0.4 * (double(i) - double(j))) / unit) * unit);
    }
  }
  return rows;
}

TEST_CASE("a malformed matrix is refused") {
  check_refused("correlation", "between -1 and 1", [](Trade& t) { t.correlation = 1.5; });
  check_refused("correlation", "has 1 rows", [](Trade& t) { t.correlation = Correlation{std::vector{1.0}}; });
  check_refused("correlation[1]", "has 3 entries", [](Trade& t) { t.correlation = {{1, 0}, {0, 1, 0}}; });
  check_refused("correlation[1][0]", "not symmetric", [](Trade& t) { t.correlation = {{1, 0}, {0.3, 1}}; });
  check_refused("correlation[0][0]", "diagonal", [](Trade& t) { t.correlation = {{0.04, 0}, {0, 0.09}}; });
  check_refused("correlation[0][1]", "NaN", [](Trade& t) { t.correlation = {{1, unset}, {0, 1}}; });
}

TEST_CASE("round-off and singular matrices pass in silence") {
  Trade trade = two_asset_put();
  trade.correlation = {{1 + 2e-16, 0.3}, {0.3 + 1e-16, 1 - 2e-16}};
  const std::vector<double> matrix = check_trade(trade, false).correlation;
  CHECK(matrix == std::vector{1.0, matrix[2], matrix[1], 1.0});
  set_assets(trade, 7);
  for (const double unit : {1e-15, 1e-9, 1e-7}) {
    trade.correlation = planar_correlation(7, unit);
    const CheckedTrade checked = check_trade(trade, false);
    CHECK(checked.warnings.empty());
    CHECK(std::abs(checked.correlation[1] - std::cos(0.4)) <= 2 * unit);
  }
}

TEST_CASE("an indefinite matrix is refused with its eigenvalue and the way out") {
  // The smallest eigenvalue of equal correlations is 1 + (d - 1) rho.
  const auto indefinite = [](Trade& t) { set_assets(t, 3), t.correlation = -0.6; };
  check_refused("correlation", "eigenvalue is -0.2;", indefinite);
  check_refused("correlation", "--repair-correlation", indefinite);
  check_refused("correlation", "eigenvalue",
                [](Trade& t) { set_assets(t, 7), t.correlation = planar_correlation(7, 0.01); });
}

TEST_CASE("the repair is the nearest correlation matrix") {
  Trade trade = two_asset_put();
  set_assets(trade, 3);
  // By symmetry the nearest has entries a, a and b. It is singular, so b = 2 a^2 - 1, and the distance
  // 2 (1 - a)^2 + b^2 is least where 4 a^3 - a - 1 = 0.
  trade.correlation = {{1, 1, 0}, {1, 1, 1}, {0, 1, 1}};
  const CheckedTrade checked = check_trade(trade, true);
  const double a = checked.correlation[1];
  CHECK(std::abs(4 * a * a * a - a - 1) < 1e-8);
  CHECK(std::abs(checked.correlation[2] - (2 * a * a - 1)) < 1e-8);
  REQUIRE(checked.warnings.size() == 1);
  CHECK(checked.warnings[0].find("largest change is 0.239") != std::string::npos);

  trade.correlation = 0.5;
  CHECK(check_trade(trade, true).warnings.empty());
}

TEST_CASE("the independent factors are the rank of the covariance") {
  Trade trade = two_asset_put();
  trade.payoff = Payoff::min;
  set_assets(trade, 20);
  trade.correlation = planar_correlation(20, 1e-15);
  CHECK(independent_factors(check_trade(trade, false)) == 2);
  set_assets(trade, 7);
  trade.correlation = 0.3;
  CHECK(independent_factors(check_trade(trade, false)) == 7);
  trade.vols = {0.2, 0.2, 0.2, 0.2, 0.2, 0.2, 0.0};
  CHECK(independent_factors(check_trade(trade, false)) == 6);
}

}  // namespace
}  // namespace wicker::pricing
