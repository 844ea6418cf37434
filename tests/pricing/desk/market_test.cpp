#include <doctest/doctest.h>

#include <wicker/market.hpp>
#include <wicker/pricing.hpp>

namespace wicker {
namespace {

Market three_trees() {
  return {.rate = 0.04,
          .correlation = {{1, 0.1, 0.5}, {0.1, 1, -0.2}, {0.5, -0.2, 1}},
          .assets = {{.name = "Ash", .spot = 100, .vol = 0.2, .dividend = 0.03},
                     {.name = "Birch", .spot = 90},
                     {.name = "Cedar", .spot = 110, .vol = 0.4, .cash_dividends = {{0.5}, {2}}}}};
}

Trade put_on(std::vector<std::string> names) {
  return {.type = OptionType::put, .strike = 100, .names = std::move(names), .maturity = 1.0};
}

}  // namespace

TEST_CASE("a market fills a trade by name, in the trade's order") {
  Trade spelt_out = put_on({"Cedar", "Ash"});
  spelt_out.spots = {110, 100};
  spelt_out.vols = {0.4, 0.2};
  spelt_out.dividends = {0.0, 0.03};
  spelt_out.cash_dividends = {{{0.5}, {2}}, {}};
  spelt_out.rate = 0.04;
  spelt_out.correlation = 0.5;
  const Options rough{.tolerance = 1e-2};
  CHECK(price(with_market(put_on({"Cedar", "Ash"}), three_trees()), rough).price ==
        price(spelt_out, rough).price);
}

TEST_CASE("a trade's own fields win over the market") {
  Trade trade = put_on({"Ash", "Birch"});
  trade.vols = {0.5};
  trade.rate = 0.0;
  trade = with_market(trade, three_trees());
  CHECK(trade.spots == std::vector<double>{100, 90});
  CHECK(trade.vols.size() == 1);
  CHECK(trade.rate.values == std::vector{0.0});
}

TEST_CASE("what a market lacks is an error, and never a default") {
  const auto fill = [](std::vector<std::string> names) {
    return with_market(put_on(std::move(names)), three_trees()).spots.size();
  };
  CHECK_THROWS_WITH_AS(fill({"Ash", "Elm"}), "names: the market has no asset \"Elm\"", InputError);
  CHECK_THROWS_WITH_AS(fill({"Ash", "Birch"}), "vols: the market has none for \"Birch\"", InputError);
  CHECK_THROWS_AS(fill({}), InputError);
}

}  // namespace wicker
