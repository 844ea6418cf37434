// Numbers for people.
#pragma once

#include <string>

namespace wicker::tools {

/// The value down to the leading digit of its error: 6.229841 with 0.0004 is 6.2298.
[[nodiscard]] std::string supported_digits(double value, double error);

/// One digit, rounded up, so that a bound stays a bound.
[[nodiscard]] std::string error_digits(double error);

/// Such as "0.43 ms" or "12 s".
[[nodiscard]] std::string duration_text(double seconds);

}  // namespace wicker::tools
