#pragma once

#include "pricing/contract/contract.hpp"

namespace wicker::pricing {

/// The timeline of a call or a put, before pruning.
[[nodiscard]] pde::Timeline option_timeline(const CheckedTrade& trade, const ContractOptions& options);

}  // namespace wicker::pricing
