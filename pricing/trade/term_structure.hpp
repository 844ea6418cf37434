#pragma once

#include <vector>

namespace wicker::pricing {

/// The integral from 0 to t of a piecewise constant rate: rate x time, or vol^2 x time. It is 0 at time 0,
/// linear between the pillars, and keeps its last slope. A flat curve has one pillar.
struct TermStructure {
  std::vector<double> times;   ///< Positive and increasing.
  std::vector<double> totals;  ///< The integral at each pillar.

  [[nodiscard]] double total(double t) const;
  /// The instantaneous rate just after t.
  [[nodiscard]] double slope(double t) const;
};

/// a + weight x b.
[[nodiscard]] TermStructure add_curves(const TermStructure& a, double weight, const TermStructure& b);

/// The pillars before `end` at which a curve's instantaneous rate changes.
[[nodiscard]] std::vector<double> bends(const TermStructure& curve, double end);

/// The integral of the instantaneous vol, given that of its square.
[[nodiscard]] TermStructure integrated_vol(const TermStructure& variance);

void sort_distinct(std::vector<double>& times);

}  // namespace wicker::pricing
