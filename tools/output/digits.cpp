#include "tools/output/digits.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

namespace wicker::tools {
namespace {

int leading_place(double positive) { return static_cast<int>(std::floor(std::log10(positive) + 1e-12)); }

double rounded_up(double error) {
  const double unit = std::pow(10.0, leading_place(error));
  return std::ceil(error / unit - 1e-9) * unit;
}

/// Below this an error is round-off of a zero.
constexpr double tiny_error = 1e-300;

}  // namespace

std::string supported_digits(double value, double error) {
  constexpr int most_digits = 10;
  if (!std::isfinite(error)) return fmt::format("{:.4g}", value + 0.0);
  if (value == 0) return "0";
  if (error < tiny_error) return fmt::format("{:.{}g}", value, most_digits);
  const int first = leading_place(std::abs(value));
  const int last = std::max(leading_place(rounded_up(error)), first - most_digits + 1);
  if (first >= 10 || last < -10) return fmt::format("{:.{}e}", value, std::max(0, first - last));
  const double unit = std::pow(10.0, last);
  return fmt::format("{:.{}f}", std::round(value / unit) * unit + 0.0, std::max(0, -last));
}

std::string error_digits(double error) {
  if (!std::isfinite(error)) return "unknown";
  if (error < tiny_error) return "0";
  const double bound = rounded_up(error);
  const int place = leading_place(bound);
  return place < -6 || place > 6 ? fmt::format("{:.0e}", bound)
                                 : fmt::format("{:.{}f}", bound, std::max(0, -place));
}

std::string duration_text(double seconds) {
  const bool short_time = seconds < 0.1;
  const double amount = short_time ? 1000 * seconds : seconds;
  return fmt::format("{:.{}f} {}", amount, amount < 1 ? 2 : amount < 10 ? 1 : 0, short_time ? "ms" : "s");
}

}  // namespace wicker::tools
