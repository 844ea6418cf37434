// The zeros of a function that is known only to within an error.
#pragma once

#include <cmath>
#include <functional>
#include <optional>
#include <vector>

namespace wicker::pricing {

struct Reading {
  double x = 0;
  double value = 0;
  double error = 0;

  /// 0 where the error leaves it open.
  [[nodiscard]] int sign() const { return std::abs(value) <= error ? 0 : value > 0 ? 1 : -1; }
};

/// A `rough` reading is cheaper and has a larger error. Empty where the function has no value.
using Gauge = std::function<std::optional<Reading>(double x, bool rough)>;

struct Root {
  double x = 0;
  double error = 0;      ///< At this distance on either side the function is surely not 0, or the range ends.
  bool is_flat = false;  ///< The function is 0, within its error, at several points of the scan.
};

struct RootSearch {
  std::vector<Root> roots;    ///< Increasing.
  std::vector<Reading> scan;  ///< Increasing.
};

/// Scans the increasing `points`, looks closer wherever the function turns back near 0, and refines each
/// change of sign.
[[nodiscard]] RootSearch find_roots(const Gauge& gauge, const std::vector<double>& points);

}  // namespace wicker::pricing
