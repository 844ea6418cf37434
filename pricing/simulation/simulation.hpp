// Prices a trade by walking its timeline forwards on randomised Sobol paths. It shares the contract and the
// market with the grids, and nothing else, so each checks the other.
#pragma once

#include <functional>

#include "pricing/trade/checked_trade.hpp"

namespace wicker::pricing {

/// Runs until the estimate is within the target, or `keep_going` says no, which ends it as
/// Ending::time_limit. That is called on the caller's thread. The result has the trade's warnings, and one if
/// it has not converged. It does not depend on the number of threads. Throws InputError for early exercise or
/// an issuer's call.
[[nodiscard]] Result simulate(const CheckedTrade& trade, const Options& options,
                              const std::function<bool(const Progress&)>& keep_going);

}  // namespace wicker::pricing
