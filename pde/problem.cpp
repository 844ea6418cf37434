#include "pde/problem.hpp"

#include <algorithm>

namespace wicker::pde {

int Problem::kinked_axes() const { return static_cast<int>(std::ranges::count_if(axes, &AxisShape::kinked)); }

void Problem::covariance_at(std::span<const int> some_axes, double t, std::span<double> out) const {
  if (covariance) return covariance(some_axes, t, out);
  std::ranges::fill(out, 0);
  for (std::size_t k = 0; k < some_axes.size(); ++k) out[k * some_axes.size() + k] = t;
}

}  // namespace wicker::pde
