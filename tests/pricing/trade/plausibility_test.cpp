#include "tests/pricing/trade/support.hpp"

namespace wicker::pricing {
namespace {

/// The warnings of the plain trade after `change`.
template <class Change>
std::string doubts_after(Change change) {
  Trade trade = two_asset_put();
  change(trade);
  std::string text;
  for (const std::string& warning : check_trade(trade, false).warnings) text += warning;
  return text;
}

TEST_CASE("a likely slip of units or meaning is priced with a warning that names its field") {
  CHECK(doubts_after([](Trade& t) { t.weights = {60, 40}; }).starts_with("weights: they sum to 100"));
  CHECK(doubts_after([](Trade& t) { t.vols = {0.2, 4}; }).starts_with("vols: 4 is 400%"));
  CHECK(doubts_after([](Trade& t) { t.maturity = 180; }).starts_with("maturity: 180 is in years"));
  CHECK(doubts_after([](Trade& t) { t.foreign_rates = {0.02}; }).ends_with("as dividends"));
}

TEST_CASE("unusual but consistent values pass in silence") {
  CHECK(doubts_after([](Trade& t) { t.weights = {42, -1}; }) == "");
  CHECK(doubts_after([](Trade& t) { t.vols = {1.2}; }) == "");
  CHECK(doubts_after([](Trade& t) { t.maturity = 30; }) == "");
  CHECK(doubts_after([](Trade& t) { t.foreign_rates = {t.rate, Curve()}; }) == "");
  CHECK(doubts_after([](Trade& t) {
          t.foreign_rates = {0.02};
          t.fx_vols = t.fx_correlations = {0};
        }) == "");
}

}  // namespace
}  // namespace wicker::pricing
