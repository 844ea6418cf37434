#pragma once

#include "pricing/trade/checked_trade.hpp"

namespace wicker::pricing {

/// The option of `trade` as it stands after `years`, before its maturity, if it is alive and held: a knock-in
/// has been hit, and a knock-out has not. The curves are today's forward ones. A smile gives way to its vols
/// at the money, unless `years` is 0. A Bermudan's date at `years` drops out.
[[nodiscard]] Trade aged_option(const Trade& trade, const CheckedTrade& checked, double years);

}  // namespace wicker::pricing
