// With x_i = cos(theta_i), the symbol of the second-order stencil depends only on s = sum c_i x_i, and that
// of the fourth-order one on s and t = sum c_i x_i^2. So a search of d frequencies is a search of a plane.
#pragma once

#include <compare>
#include <vector>

namespace wicker::fourier {

/// One side of a box of cosines: low <= x_i <= high, with weight c_i.
struct CosineRange {
  double weight = 0;
  double low = -1;
  double high = 1;

  auto operator<=>(const CosineRange&) const = default;
};
using CosineBox = std::vector<CosineRange>;

struct Moments {
  double s = 0;
  double t = 0;
};

/// Samples of the box's interval of s, with both ends. t is left 0.
[[nodiscard]] std::vector<Moments> sample_first_moment(const CosineBox& box);

/// Samples of the box's image in the (s, t) plane, with its boundary and its corners.
[[nodiscard]] std::vector<Moments> sample_both_moments(CosineBox box);

}  // namespace wicker::fourier
