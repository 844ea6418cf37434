#pragma once

#include <vector>

#include "pricing/trade/checked_trade.hpp"

namespace wicker::pricing::simulation {

/// A root of the correlation matrix: asset i is driven by the sum of by_asset[i][m] x motion m.
struct Loadings {
  std::vector<std::vector<double>> by_asset;
  std::vector<std::vector<double>> by_motion;  ///< The transpose.
};

/// The motions that move the trade's underlying most come first, where Sobol points are at their best.
/// `correlation` is the trade's or close to it, and the result is a continuous function of it.
[[nodiscard]] Loadings loadings_of(const CheckedTrade& trade, const std::vector<double>& correlation);

[[nodiscard]] double least_correlation_eigenvalue(const CheckedTrade& trade);

}  // namespace wicker::pricing::simulation
