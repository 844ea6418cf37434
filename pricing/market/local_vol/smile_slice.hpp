#pragma once

#include <span>
#include <variant>

#include "pricing/market/local_vol/spline_shape.hpp"
#include "pricing/market/local_vol/ssvi.hpp"

namespace wicker::pricing {

/// What a Greek's bump does to a slice: the new sqrt(w) at k is the old one at k + moneyness, plus deviation.
struct SliceShift {
  double moneyness = 0;
  double moneyness_by_clock = 0;
  double deviation = 0;
  double deviation_by_clock = 0;
};

/// A smile at one time. It is cheap to make, and owns all that it needs.
class SmileSlice {
 public:
  using Shape = std::variant<SsviSlice, SplineSlice>;

  SmileSlice(const Shape& shape, const SliceShift& shift) : shape_(shape), shift_(shift) {}

  [[nodiscard]] TotalVariance total_variance(double k) const;
  /// For each k, s^2 = Dupire's local variance / theta'(t), so that dk = -s^2 / 2 dtheta + s dW(theta). It is
  /// exact for s from 0.05 to 5, and beyond that it levels off smoothly, within 0.025 and 10.
  void relative_variances(std::span<const double> k, std::span<double> variances) const;

 private:
  Shape shape_;
  SliceShift shift_;
};

}  // namespace wicker::pricing
