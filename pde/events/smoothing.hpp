// Sampling a kink or a jump at nodes leaves an error of low order that depends on its place between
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

/// Across more axes, the errors of sampling a sharp kink average out, and smoothing does more harm where
/// kinks meet.
inline constexpr int most_axes_with_smoothed_kinks = 3;

/// The squared width, in cells, when this many axes are kinked. A kink that runs obliquely through a lattice
/// aliases only at higher frequencies, so a narrower kernel serves, and that does less harm where kinks meet.
[[nodiscard]] constexpr double squared_kink_width(int kinked_axes) { return kinked_axes == 1 ? 1 : 0.3; }
/// A jump aliases more than a kink, and its Greeks by a share that no refinement lowers. The kernel's
/// spectrum vanishes at 2 pi / width. These widths put that zero between the aliases of a level that runs
/// along an axis and of one along a diagonal.
[[nodiscard]] constexpr double squared_jump_width(int kinked_axes) {
  return kinked_axes == 1 ? 1 : (kinked_axes == 2 ? 0.7 : 0.64);
}

/// The smoothed max(gap, 0), and its first two derivatives by the gap.
struct Ramp {
  double value;
  double step;
  double density;
};

/// A width of 0 leaves the kink sharp.
[[nodiscard]] inline Ramp smooth_ramp(double gap, double width) {
  Ramp ramp{std::max(gap, 0.0), gap > 0 ? 1.0 : 0.0, 0};
  for (int knot = 3; knot > 0 && std::abs(gap) < knot * width; --knot) {
    const double y = knot - std::abs(gap) / width;
    const double square = y * y;
    const double weight = knot_weights[knot - 1] * y;
    ramp.value += width * weight * square * ((square / 5040 - 1.0 / 480) * square + 1.0 / 180);
    ramp.step += (gap > 0 ? -weight : weight) * y * ((square / 720 - 1.0 / 96) * square + 1.0 / 60);
    ramp.density += weight * ((square / 120 - 1.0 / 24) * square + 1.0 / 30) / width;
  }
  return ramp;
}

}  // namespace wicker::pde
