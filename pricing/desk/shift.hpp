// A trade in another market.
#pragma once

#include <string>
#include <vector>

#include <wicker/trade.hpp>

namespace wicker::pricing {

/// One scenario, which moves all assets alike.
struct Shift {
  double spots = 0;        ///< Relative.
  double vols = 0;         ///< Added to every pillar and quote, and to the `atm` of SSVI.
  double correlation = 0;  ///< Added to every pair.
};

struct ShiftLists {
  std::vector<double> spots{};
  std::vector<double> vols{};
  std::vector<double> correlation{};
};

/// Every combination, with the spots changing slowest. An empty list is no shift, and three give no scenario.
/// Throws InputError.
[[nodiscard]] std::vector<Shift> all_shifts(const ShiftLists& lists);

/// Whether the price can change at all.
[[nodiscard]] bool moves(const Shift& shift, const Trade& trade);

/// The terms stay, `initial_spots` among them. A correlation stops at -1 or 1, with a warning.
[[nodiscard]] Trade shifted(Trade trade, const Shift& shift, std::vector<std::string>& warnings);

}  // namespace wicker::pricing
