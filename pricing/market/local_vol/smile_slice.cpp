#include "pricing/market/local_vol/smile_slice.hpp"

#include <cmath>

namespace wicker::pricing {
namespace {

/// The range of s^2 in which Dupire's formula is taken as it is.
constexpr double least_exact_variance = 0.05 * 0.05;
constexpr double most_exact_variance = 5 * 5;

/// Continues x below `edge` with two continuous derivatives, and never falls below edge / 4.
double levelled_below(double x, double edge) {
  const double room = 0.75 * edge;
  return edge - room * std::tanh((edge - x) / room);
}

double bounded_variance(const TotalVariance& w, double k) {
  const double g = density_ratio(w, k);
  if (w.by_clock <= least_exact_variance * std::abs(g)) {
    return levelled_below(g == 0 ? 0 : w.by_clock / std::abs(g), least_exact_variance);
  }
  if (w.by_clock <= most_exact_variance * g) return w.by_clock / g;
  return 1 / levelled_below(g / w.by_clock, 1 / most_exact_variance);
}

template <class Shape>
TotalVariance shifted_variance(const Shape& shape, const SliceShift& shift, double k) {
  TotalVariance w = shape(k + shift.moneyness);
  w.by_clock += shift.moneyness_by_clock * w.by_k;
  if (shift.deviation == 0) return w;
  const double root = std::sqrt(w.value);
  const double share = shift.deviation / root;
  const double gain = 1 + share;
  return {w.value * gain * gain, w.by_k * gain, w.by_kk * gain - share * w.by_k * w.by_k / (2 * w.value),
          (w.by_clock + 2 * root * shift.deviation_by_clock) * gain};
}

}  // namespace

TotalVariance SmileSlice::total_variance(double k) const {
  return std::visit([&](const auto& shape) { return shifted_variance(shape, shift_, k); }, shape_);
}

void SmileSlice::relative_variances(std::span<const double> k, std::span<double> variances) const {
  const auto evaluate = [&](const auto& shape) {
    for (std::size_t n = 0; n < k.size(); ++n) {
      variances[n] = bounded_variance(shifted_variance(shape, shift_, k[n]), k[n]);
    }
  };
  std::visit(evaluate, shape_);
}

}  // namespace wicker::pricing
