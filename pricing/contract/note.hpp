#pragma once

#include "pricing/contract/contract.hpp"

namespace wicker::pricing {

/// The timeline of the trade's note, before pruning.
[[nodiscard]] pde::Timeline note_timeline(const CheckedTrade& trade, const Note& note,
                                          const ContractOptions& options);

}  // namespace wicker::pricing
