#pragma once

#include <memory>
#include <vector>

#include "pricing/market/fit/misfit.hpp"

namespace wicker::pricing {

struct QuoteFit {
  TermStructure clock;  ///< The total variance at the money, with a pillar at each expiry.
  std::shared_ptr<const SplineShape> shape;  ///< Null if no expiry has a skew.
  double rms_error = 0;                      ///< In vol, over all quotes.
  double max_error = 0;
  std::size_t worst_expiry = 0;
  std::size_t worst_quote = 0;
};

/// The surface without arbitrage whose local vol is as smooth as the quotes allow. The expiries increase, and
/// there is at least one.
[[nodiscard]] QuoteFit fit_quotes(const std::vector<Expiry>& expiries);

}  // namespace wicker::pricing
