// What is known of each asset, stated once for all the trades of a book.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include <wicker/error.hpp>
#include <wicker/trade.hpp>

namespace wicker {

/// Each member is one entry of the trade's field of that name. What is left out takes the trade's default.
struct MarketAsset {
  std::string name{};
  double spot = unset;
  Curve vol{};  ///< The trades share a surface, and so its fit.
  Curve dividend{};
  Dividends cash_dividends{};
  Dividends proportional_dividends{};
  std::optional<double> fx_vol{};
  std::optional<double> fx_correlation{};
  Curve foreign_rate{};
};

struct Market {
  std::optional<Date> valuation_date{};
  Curve rate{};
  Correlation correlation{};  ///< A matrix is in the order of `assets`.
  std::vector<MarketAsset> assets{};
};

/// The trade, with every field that it leaves empty taken from the market by its `names`. Throws InputError
/// for a name that the market lacks.
[[nodiscard]] Trade with_market(Trade trade, const Market& market);

}  // namespace wicker
