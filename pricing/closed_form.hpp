// Values that owe nothing to the grids: the independent truths of convergence studies and tests.
#pragma once

#include <optional>
#include <string>

#include "pricing/trade/checked_trade.hpp"

namespace wicker::pricing {

struct ClosedForm {
  double price = 0;
  std::string name;  ///< Of the formula, such as "Margrabe".
};

/// Covers European options on one asset, on a geometric basket, on a basket of two assets, and on the max or
/// min of two, with curves, quanto drifts and dividends. On the first two it also covers digitals, and
/// continuous barriers in a flat market. Empty for any other trade, and under a smile.
[[nodiscard]] std::optional<ClosedForm> closed_form(const CheckedTrade& trade);

}  // namespace wicker::pricing
