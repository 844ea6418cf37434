// From a surface as the user gave it to an asset's clock and smile.
#pragma once

#include "pricing/trade/checked_trade.hpp"

namespace wicker::pricing {

/// Sets `variance` and `smile` of each asset whose vols are a surface, and adds to the trade's surface_fits
/// and warnings. A surface with no skew leaves `smile` null. The maturity, the carry and the dividends must
/// be checked first. Throws InputError.
void set_smiles(const Trade& trade, CheckedTrade& checked);

}  // namespace wicker::pricing
