#include "pricing/trade/term_structure.hpp"

#include <algorithm>
#include <cstddef>

namespace wicker::pricing {
namespace {

/// The pillar that ends the piece in force just after t. The last piece never ends.
std::size_t piece_after(const std::vector<double>& times, double t) {
  return static_cast<std::size_t>(std::upper_bound(times.begin(), times.end() - 1, t) - times.begin());
}

double piece_slope(const TermStructure& curve, std::size_t k) {
  if (k == 0) return curve.totals[0] / curve.times[0];
  return (curve.totals[k] - curve.totals[k - 1]) / (curve.times[k] - curve.times[k - 1]);
}

}  // namespace

double TermStructure::total(double t) const {
  const std::size_t k = piece_after(times, t);
  const double rate = piece_slope(*this, k);
  return k == 0 ? rate * t : totals[k - 1] + rate * (t - times[k - 1]);
}

double TermStructure::slope(double t) const { return piece_slope(*this, piece_after(times, t)); }

}  // namespace wicker::pricing
