#include <limits>

#include "tests/pricing/trade/support.hpp"

namespace wicker::pricing {
namespace {

TEST_CASE("defaults are filled in") {
  Trade trade = two_asset_put();
  CheckedTrade checked = check_trade(trade, false);
  CHECK(checked.assets[1].weight == 0.5);
  CHECK(checked.assets[1].variance.total(2) == doctest::Approx(0.18));
  CHECK(checked.assets[1].dividend.total(1) == 0);
  CHECK(checked.assets[1].funding.total(1) == 0.05);
  CHECK(checked.correlation == std::vector{1.0, 0.3, 0.3, 1.0});
  CHECK(checked.warnings.empty());
  trade.payoff = Payoff::min;
  CHECK(check_trade(trade, false).assets[0].weight == 1);
}

TEST_CASE("a missing field is named") {
  check_refused("type", "required", [](Trade& t) { t.type.reset(); });
  check_refused("strike", "required", [](Trade& t) { t.strike = unset; });
  check_refused("spots", "required", [](Trade& t) { t.spots.clear(); });
  check_refused("vols", "required", [](Trade& t) { t.vols.clear(); });
  check_refused("rate", "required", [](Trade& t) { t.rate = {}; });
  check_refused("maturity", "required", [](Trade& t) { t.maturity = {}; });
  check_refused("correlation", "required", [](Trade& t) { t.correlation = Correlation(); });
}

TEST_CASE("a bad value is named with its cause") {
  check_refused("spots[1]", "positive", [](Trade& t) { t.spots[1] = -90; });
  check_refused("spots[0]", "NaN", [](Trade& t) { t.spots[0] = unset; });
  check_refused("strike", "infinity", [](Trade& t) { t.strike = std::numeric_limits<double>::infinity(); });
  check_refused("weights", "has 3 entries", [](Trade& t) { t.weights = {1, 1, 1}; });
  check_refused("weights", "all zero", [](Trade& t) { t.weights = {0}; });
  check_refused("names", "twice", [](Trade& t) { t.names = {"A", "A"}; });
  check_refused("vols[1]", "negative", [](Trade& t) { t.vols[1] = -0.1; });
  check_refused("vols", "write 20% or 0.2", [](Trade& t) { t.vols = {20}; });
  check_refused("spots", "limit of 100", [](Trade& t) { t.spots.assign(101, 1); });
}

TEST_CASE("a rate that looks like a percentage is priced with one warning") {
  Trade trade = two_asset_put();
  trade.dividends = {2};
  const std::vector<std::string> warnings = check_trade(trade, false).warnings;
  REQUIRE(warnings.size() == 1);
  CHECK(warnings[0].starts_with("dividends: 2 is 200%"));
}

TEST_CASE("inputs that would overflow are refused") {
  check_refused("rate", "overflow", [](Trade& t) { t.rate = 900; });
  check_refused("dividends[0]", "overflow", [](Trade& t) { t.dividends = {-900, 0}; });
  check_refused("spots[0]", "1e300", [](Trade& t) { t.spots[0] = 1e300; });
  check_refused("weights[1]", "weight x spot", [](Trade& t) { t.weights = {1, 1e200}; });
  check_refused("vols[0]", "overflow", [](Trade& t) { t.vols = {5}, t.maturity = 100; });
  check_refused("weights", "geometric", [](Trade& t) { t.payoff = Payoff::geometric, t.weights = {50}; });
}

TEST_CASE("quanto fields come in pairs") {
  Trade trade = two_asset_put();
  trade.fx_vols = {0.1, 0.2};
  trade.fx_correlations = {-0.5};
  trade.foreign_rates = {0.01, 0.02};
  const Asset asset = check_trade(trade, false).assets[1];
  CHECK(asset.quanto == -0.1);
  CHECK(asset.foreign);
  CHECK(asset.funding.slope(0) == 0.02);
  check_refused("fx_correlations", "required", [](Trade& t) { t.fx_vols = {0.1}; });
  check_refused("fx_vols", "required", [](Trade& t) { t.fx_correlations = {0.1}; });
  check_refused("fx_correlations", "between", [](Trade& t) { t.fx_vols = {0.1}, t.fx_correlations = {2}; });
}

TEST_CASE("options are checked") {
  CHECK_NOTHROW(check_options({.tolerance = 1e-8, .grid = {64, 0, 2}, .steps = 1}));
  CHECK_NOTHROW(check_options({.tolerance = 0.5}));
  for (const Options& options : std::vector<Options>{{.tolerance = 9e-9},
                                                     {.tolerance = 0.6},
                                                     {.tolerance = unset},
                                                     {.threads = -1},
                                                     {.max_seconds = 0},
                                                     {.max_memory = 0},
                                                     {.grid = {63}},
                                                     {.grid = {-2}},
                                                     {.steps = 8},
                                                     {.grid = {8}, .steps = -1},
                                                     {.grid = {8}, .method = Method::simulation},
                                                     {.order = 3}}) {
    CHECK_THROWS_AS(check_options(options), InputError);
  }
}

}  // namespace
}  // namespace wicker::pricing
