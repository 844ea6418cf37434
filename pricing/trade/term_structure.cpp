#include "pricing/trade/term_structure.hpp"

#include <algorithm>
#include <cmath>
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

void sort_distinct(std::vector<double>& times) {
  std::ranges::sort(times);
  times.erase(std::unique(times.begin(), times.end()), times.end());
}

TermStructure add_curves(const TermStructure& a, double weight, const TermStructure& b) {
  TermStructure sum{a.times, {}};
  sum.times.insert(sum.times.end(), b.times.begin(), b.times.end());
  sort_distinct(sum.times);
  for (const double t : sum.times) sum.totals.push_back(a.total(t) + weight * b.total(t));
  return sum;
}

std::vector<double> bends(const TermStructure& curve, double end) {
  std::vector<double> times;
  double before = curve.slope(0);
  for (const double t : curve.times) {
    const double after = curve.slope(t);
    if (t < end && std::abs(after - before) > 1e-10 * std::abs(before) + 1e-13) times.push_back(t);
    before = after;
  }
  return times;
}

TermStructure integrated_vol(const TermStructure& variance) {
  TermStructure integral{variance.times, {}};
  double total = 0;
  double start = 0;
  for (const double end : variance.times) {
    total += std::sqrt(std::max(variance.slope(start), 0.0)) * (end - start);
    integral.totals.push_back(total);
    start = end;
  }
  return integral;
}

}  // namespace wicker::pricing
