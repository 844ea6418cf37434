#pragma once

#include <cstddef>
#include <optional>

#include "pricing/market/price_map.hpp"

namespace wicker::pricing {

/// The forward and the escrow that an asset's vols are quoted against. There is no quanto drift, and an
/// expiry after the trade's maturity also sees the dividends between the two.
class QuoteForward {
 public:
  /// Amounts of money are in multiples of `unit`.
  QuoteForward(const Trade& trade, const CheckedTrade& checked, std::size_t asset, double unit);

  [[nodiscard]] PriceParts at(double years) const;

 private:
  Asset asset_;  ///< With all its dividends.
  double maturity_;
};

/// ln((strike - escrow) / forward), if there is such a number.
[[nodiscard]] std::optional<double> log_moneyness(double strike, const PriceParts& parts);

}  // namespace wicker::pricing
