// Sampling a kink at nodes leaves an error of second order that jumps about with the kink's place between
// them. Averaging max(gap, 0) against the cardinal function of quintic interpolation, over the change of the
// gap across one cell, removes it, and changes no polynomial up to degree 5.
//
// The average is max(gap, 0) + width x c(|gap| / width), where c(s) = sum over j of knot_weights[j - 1] x
// P(max(j - s, 0)), and P(y) = y^7 / 5040 - y^5 / 480 + y^3 / 180.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

namespace wicker::pde {

inline constexpr std::array<double, 3> knot_weights{15, -6, 1};

/// The squared width, in cells, when kinks cross this many axes. A kink that runs obliquely through a lattice
/// aliases only at higher frequencies, so a narrower kernel serves, and that does less harm where kinks meet.
[[nodiscard]] constexpr double squared_smoothing_width(int kinked_axes) { return kinked_axes == 1 ? 1 : 0.3; }

struct Ramp {
  double value;
  double slope;
};

/// A width of 0 leaves the kink sharp.
[[nodiscard]] inline Ramp smooth_ramp(double gap, double width) {
  Ramp ramp{std::max(gap, 0.0), gap > 0 ? 1.0 : 0.0};
  for (int knot = 3; knot > 0 && std::abs(gap) < knot * width; --knot) {
    const double y = knot - std::abs(gap) / width;
    const double square = y * y;
    const double weight = knot_weights[knot - 1] * square;
    ramp.value += width * weight * y * ((square / 5040 - 1.0 / 480) * square + 1.0 / 180);
    ramp.slope += (gap > 0 ? -weight : weight) * ((square / 720 - 1.0 / 96) * square + 1.0 / 60);
  }
  return ramp;
}

}  // namespace wicker::pde
