#include <cmath>
#include <future>

#include <doctest/doctest.h>

#include "pricing/market/fit/fit_cache.hpp"
#include "tests/pricing/market/support.hpp"
#include "tests/pricing/trade/support.hpp"

namespace wicker::pricing {
namespace {

VolQuotes small_table() {
  return {.times = {0.5, 1}, .strikes = {80, 100, 120}, .values = {{0.3, 0.24, 0.21}, {0.29, 0.25, 0.225}}};
}

/// At a strike and a time, from the asset's own forward.
double vol_at(const Asset& asset, double strike, double years) {
  const PriceParts parts = PriceMap(asset).at({years});
  return std::sqrt(asset.smile->total_variance(std::log((strike - parts.escrow) / parts.forward), years) /
                   years);
}

}  // namespace

TEST_CASE("quotes without a skew are a curve") {
  const VolQuotes flat{.times = {1, 0.5}, .strikes = {110, 90}, .values = {{0.25, 0.25}, {unset, 0.2}}};
  const VolQuotes one_strike{.times = {0.5, 1}, .moneyness = {1}, .values = {{0.2}, {0.25}}};
  const double truth = price(put_under(Curve({0.5, 1}, {0.2, 0.25}), 1.5)).price;
  for (const VolQuotes& quotes : {flat, one_strike}) {
    CHECK(asset_under(surface(quotes), 1.5).smile == nullptr);
    CHECK(price(put_under(surface(quotes), 1.5)).price == doctest::Approx(truth).epsilon(1e-13));
  }
}

TEST_CASE("implied_vols gives back the quotes, with dividends before and after maturity and with quanto") {
  Trade trade = put_under(surface(small_table()), 0.7);
  trade.cash_dividends = {{{0.3, 0.6, 0.9}, {2, 3, 4}}};
  trade.proportional_dividends = {{{0.8}, {0.02}}};
  trade.fx_vols = {0.2};
  trade.fx_correlations = {0.5};
  const auto vols = implied_vols(trade, 0, {0.5, 1}, {80, 100, 120, 1});
  for (std::size_t n = 0; n < 2; ++n) {
    for (std::size_t m = 0; m < 3; ++m) CHECK(std::abs(vols[n][m] - small_table().values[n][m]) < 3e-4);
  }
  CHECK(std::isnan(vols[0][3]));

  // The forwards at the two expiries, from a carry of 2%.
  const auto grown = [](double amount, double years) { return amount * std::exp(0.02 * years); };
  const double at_half = grown(100, 0.5) - grown(2, 0.2);
  const double at_one = 0.98 * (grown(at_half, 0.5) - grown(3, 0.4)) - grown(4, 0.1);
  const TermStructure clock = check_trade(trade, false).assets[0].variance;
  CHECK(implied_vols(trade, 0, {0.5}, {at_half})[0][0] == doctest::Approx(std::sqrt(clock.total(0.5) / 0.5)));
  CHECK(implied_vols(trade, 0, {1}, {at_one})[0][0] == doctest::Approx(std::sqrt(clock.total(1))));

  CHECK(implied_vols(put_under(0.3, 1), 0, {2}, {50})[0][0] == doctest::Approx(0.3));
  CHECK_THROWS_AS(static_cast<void>(implied_vols(trade, 1, {1}, {100})), InputError);
  CHECK_THROWS_AS(static_cast<void>(implied_vols(trade, 0, {0}, {100})), InputError);
}

TEST_CASE("quotes stay with their strikes or their moneyness when the market moves") {
  VolQuotes quotes = small_table();
  double scale = 1;
  SUBCASE("by strike") {}
  SUBCASE("by moneyness") {
    quotes.strikes.clear();
    quotes.moneyness = {0.8, 1, 1.2};
    scale = 1.03;
  }
  Trade trade = put_under(surface(quotes), 1);
  trade.cash_dividends = {{{0.3}, {2}}};
  const Asset asset = check_trade(trade, false).assets[0];
  Asset moved = asset;
  moved.spot = 103;
  moved.funding = {{1}, {0.05}};
  moved = with_shifted_vols(with_smile_refreshed(moved), 0.01);
  for (const double strike : {70.0, 100.0, 115.0}) {
    CHECK(std::abs(vol_at(moved, scale * strike, 1) - vol_at(asset, strike, 1) - 0.01) < 1e-12);
    CHECK(std::abs(vol_at(moved, scale * strike, 0.5) - vol_at(asset, strike, 0.5) - 0.01) < 1e-4);
  }
}

TEST_CASE("threads share one fit, and old fits are dropped") {
  FitCache cache;
  const std::vector<Expiry> skewed{{1, {{-0.1, 0.22}, {0.1, 0.2}}}};
  auto other = std::async(std::launch::async, [&] { return cache.fit(skewed); });
  const QuoteFit fit = cache.fit(skewed);
  CHECK(other.get().shape == fit.shape);
  for (int n = 1; n <= 100; ++n) CHECK(cache.fit({{1.0 * n, {{0, 0.2}}}}).clock.times[0] == n);
  const QuoteFit again = cache.fit(skewed);
  CHECK(again.shape != fit.shape);
  CHECK(again.clock.totals == fit.clock.totals);
}

TEST_CASE("what is ignored or extrapolated is warned of, once") {
  VolQuotes quotes = small_table();
  quotes.times[0] = 0;
  Trade trade = two_asset_put();
  trade.vols = {surface(quotes)};
  trade.maturity = 2;
  const CheckedTrade checked = check_trade(trade, false);
  REQUIRE(checked.warnings.size() == 2);
  CHECK(checked.warnings[0].starts_with("vols: 3 of the quotes are ignored"));
  CHECK(checked.warnings[1].starts_with("vols: the quotes end at 1 years"));
  CHECK(checked.surface_fits.size() == 2);
}

TEST_CASE("bad quotes are refused by name") {
  const auto refused = [](const char* field, const char* words, auto change) {
    VolQuotes quotes = small_table();
    change(quotes);
    check_refused(field, words, [&](Trade& trade) { trade.vols[0] = surface(quotes); });
  };
  refused("vols[0]", "neither", [](VolQuotes& quotes) { quotes.strikes.clear(); });
  refused("vols[0]", "both", [](VolQuotes& quotes) { quotes.moneyness = {1}; });
  refused("vols[0].strikes[1]", "twice", [](VolQuotes& quotes) { quotes.strikes[1] = 80; });
  refused("vols[0].strikes[0]", "positive", [](VolQuotes& quotes) { quotes.strikes[0] = 0; });
  refused("vols[0].strikes", "moneyness", [](VolQuotes& quotes) { quotes.strikes = {0.8, 1, 1.2}; });
  refused("vols[0].moneyness", "90%", [](VolQuotes& quotes) { std::swap(quotes.strikes, quotes.moneyness); });
  refused("vols[0].times", "at least one", [](VolQuotes& quotes) { quotes.times.clear(); });
  refused("vols[0].times[1]", "twice", [](VolQuotes& quotes) { quotes.times[1] = 0.5; });
  refused("vols[0].times[0]", "in the past", [](VolQuotes& quotes) { quotes.times[0] = -1; });
  refused("vols[0].values", "a row for each", [](VolQuotes& quotes) { quotes.values.pop_back(); });
  refused("vols[0].values[1]", "strikes has 3", [](VolQuotes& quotes) { quotes.values[1].pop_back(); });
  refused("vols[0].values[1][2]", "percentage", [](VolQuotes& quotes) { quotes.values[1][2] = 22.5; });
  refused("vols[0].values[1][2]", "leave it empty", [](VolQuotes& quotes) { quotes.values[1][2] = 0; });
  refused("vols[0].values", "no quote", [](VolQuotes& quotes) {
    quotes.values.assign(2, {unset, unset, unset});
  });
}

}  // namespace wicker::pricing
