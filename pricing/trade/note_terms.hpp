#pragma once

#include "pricing/trade/checked_trade.hpp"

namespace wicker::pricing {

/// Fills in the note, or refuses a note's field on an option. Needs the legs and the schedule.
void check_note(const Trade& trade, CheckedTrade& checked);

}  // namespace wicker::pricing
