#include "tools/input/text/tenor.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <string>

#include "tools/input/text/words.hpp"

namespace wicker::tools {

Tenor Tenor::of(double count, char unit) {
  if (unit == 'd' || unit == 'w') return {.days = unit == 'w' ? 7 * count : count};
  return {.months = unit == 'y' ? 12 * count : count};
}

Time Tenor::after(const std::optional<Date>& today) const {
  namespace chrono = std::chrono;
  constexpr double longest = 1000;  // Years; the calendar overflows not far beyond.
  const double years = months / 12 + days / 365;
  if (!today || months != std::trunc(months) || days != std::trunc(days) || std::abs(years) > longest)
    return years;
  Date date = *today + chrono::months(static_cast<int>(months));
  if (!date.ok()) date = date.year() / date.month() / chrono::last;
  return Date(chrono::sys_days(date) + chrono::days(static_cast<int>(days)));
}

std::optional<Tenor> read_tenor(std::string_view text) {
  constexpr auto units =
      std::to_array<std::string_view>({"d", "day", "days", "w", "wk", "week", "weeks", "m", "mo", "month",
                                       "months", "y", "yr", "yrs", "year", "years"});
  text = trim(text);
  if (text.empty()) return std::nullopt;
  Tenor tenor;
  while (!text.empty()) {
    if (!is_digit(text.front())) return std::nullopt;
    double count = 0;
    const char* end =
        std::from_chars(text.data(), text.data() + text.size(), count, std::chars_format::fixed).ptr;
    text = trim(text.substr(static_cast<std::size_t>(end - text.data())));
    const auto letters =
        static_cast<std::size_t>(std::find_if_not(text.begin(), text.end(), is_letter) - text.begin());
    const std::string unit = keyword(text.substr(0, letters));
    if (std::find(units.begin(), units.end(), unit) == units.end()) return std::nullopt;
    const Tenor part = Tenor::of(count, unit[0]);
    tenor = {tenor.months + part.months, tenor.days + part.days};
    text = trim(text.substr(letters));
  }
  return tenor;
}

}  // namespace wicker::tools
