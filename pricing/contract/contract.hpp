// A checked trade as a timeline of events on its underlying U. It knows no market: times are in years, and
// cash is not discounted.
#pragma once

#include <span>

#include "pde/timeline.hpp"
#include "pricing/trade/checked_trade.hpp"

namespace wicker::pricing {

struct ContractOptions {
  /// Times at which U may jump. An American holder may exercise just before each.
  std::span<const double> jumps{};
  /// Of a daily barrier's dates, this many stay dates. A wall with their spacing stands for the rest.
  std::size_t daily_dates = std::numeric_limits<std::size_t>::max();
};

/// The last date is at maturity, and the first may be today. A note has a tally for a call at each of its
/// observations, and then one for the knock-in.
[[nodiscard]] pde::Timeline timeline_of(const CheckedTrade& trade, const ContractOptions& options = {});

/// Whether somebody decides anything: the holder by exercise, or the issuer by a call.
[[nodiscard]] bool has_choice(const pde::Timeline& timeline);

/// What a note's tallies say.
[[nodiscard]] NoteOutlook outlook_of(const CheckedTrade& trade, std::span<const double> tallies);

}  // namespace wicker::pricing
