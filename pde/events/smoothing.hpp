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

// That kernel's spectrum vanishes at the multiples of 2 pi, and only those alias on one axis. A level that
// runs obliquely through several meets the frequencies between them too. For a jump that leaves a noise in
// the Greeks which refining hardly lowers. So there the kernel is (1 - t^2)^2 q(t^2) / 3, with t = gap / (3
// widths). Of those that keep polynomials up to degree 5, and whose spectrum stays below 1e-4 from 2 pi on,
// this q has the least sixth moment.
inline constexpr std::array<double, 9> oblique_factor{
    3.2970027335696477,  -64.85622923208618, 428.5833705914641,   -1482.8566406370949, 3185.548375288386,
    -4505.3620510412475, 4126.402117978647,  -2218.7220078040846, 528.8187310752204};

/// The coefficients, by powers of t^2, of (1 - t^2)^2 q(t^2), or of its integral from 0 divided by t.
[[nodiscard]] constexpr std::array<double, 11> oblique_kernel(bool integrated) {
  std::array<double, 11> kernel{};
  for (std::size_t j = 0; j < oblique_factor.size(); ++j) {
    kernel[j] += oblique_factor[j];
    kernel[j + 1] -= 2 * oblique_factor[j];
    kernel[j + 2] += oblique_factor[j];
  }
  for (std::size_t j = 0; integrated && j < kernel.size(); ++j) kernel[j] /= static_cast<double>(2 * j + 1);
  return kernel;
}

/// The step and the density by that kernel. It has no value.
[[nodiscard]] inline Ramp oblique_step(double gap, double width) {
  if (!(std::abs(gap) < 3 * width)) return {0, gap > 0 ? 1.0 : 0.0, 0};
  const double t = gap / (3 * width);
  Ramp ramp{0, 0.5, 0};
  for (int j = 0; j < 11; ++j) {
    ramp.step += oblique_kernel(true)[j] * std::pow(t, 2 * j + 1);
    ramp.density += oblique_kernel(false)[j] * std::pow(t, 2 * j) / (3 * width);
  }
  return ramp;
}

}  // namespace wicker::pde
