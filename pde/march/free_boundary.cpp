#include "pde/march/free_boundary.hpp"

#include <algorithm>
#include <cmath>

namespace wicker::pde {

// The line through the origin stands for all, and on it the crossing nearest to the origin.
double step_roughness(const Problem& problem, const Grid& grid, const multigrid::Level& level,
                      const TimeStep& step) {
  if (problem.kinked_axes() > 1) return 0;
  const multigrid::Layout& layout = grid.layout;
  const int middle = grid.origin[0];
  const std::ptrdiff_t line = layout.offset(grid.origin) - layout.slot(middle);
  const auto excess = [&](int i) {
    return level.u[line + layout.slot(i)] - level.field[line + layout.slot(i)];
  };
  if (excess(middle) <= 0) return 0;
  for (int distance = 1; distance < middle; ++distance) {
    for (const int side : {-1, 1}) {
      const int bound = middle + side * distance;
      if (excess(bound) > 0) continue;
      const double x = grid.axes[0].positions()[bound];
      const double curvature = excess(bound) - 2 * excess(bound - side) + excess(bound - 2 * side);
      return std::abs(curvature) * std::exp(-x * x / (2 * step.from)) * step.length() / step.theta;
    }
  }
  return 0;
}

// A boundary close to the origin, at a time too early for diffusion to average over it, is known only to
// within a cell. Grids may then agree exactly and all be wrong, by up to an eighth of the second difference
// of u - g.
double unresolved_boundary(const Problem& problem, const Grid& grid, double time,
                           const std::function<double(std::ptrdiff_t)>& excess) {
  if (time * grid.axes[0].strength() > 0.5) return 0;
  double error = 0;
  for (int k = 0; k < problem.kinked_axes() && grid.origin[k] >= 2; ++k) {
    std::array<double, 5> values{};
    multigrid::MultiIndex index = grid.origin;
    index[k] -= 2;
    for (double& value : values) {
      value = std::max(excess(grid.layout.offset(index)), 0.0);
      ++index[k];
    }
    if (std::ranges::min(values) > 0) continue;
    for (int n = 1; n < 4; ++n)
      error = std::max(error, std::abs(values[n - 1] - 2 * values[n] + values[n + 1]) / 8);
  }
  return error;
}

}  // namespace wicker::pde
