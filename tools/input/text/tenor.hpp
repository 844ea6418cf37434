#pragma once

#include <optional>
#include <string_view>

#include <wicker/trade.hpp>

namespace wicker::tools {

/// A length of time in the units of the calendar.
struct Tenor {
  double months = 0;
  double days = 0;

  /// `count` of the unit 'd', 'w', 'm' or 'y'.
  [[nodiscard]] static Tenor of(double count, char unit);

  /// A date if there is one to count from and the tenor is whole; the 31st becomes the last day of a shorter
  /// month. Otherwise years, of 12 months or 365 days.
  [[nodiscard]] Time after(const std::optional<Date>& today) const;
};

/// Reads 30D, 2W, 6M, 1Y6M, 1.5y and "3 months".
[[nodiscard]] std::optional<Tenor> read_tenor(std::string_view text);

}  // namespace wicker::tools
