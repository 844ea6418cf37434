#include "pde/march/origin.hpp"

#include <algorithm>

#include "pde/march/diffusion.hpp"

namespace wicker::pde {
namespace {

/// What is left at time 0 of a slope along a spreading axis at time 1.
double slope_decay(const Problem& problem, const Grid& grid, std::span<const TimeStep> steps, int axis) {
  Diffusion diffusion(problem, grid, true);
  double decay = 1;
  for (const TimeStep& step : steps) {
    diffusion.set_step(step);
    decay *= diffusion.slope_decay(axis);
  }
  return decay;
}

/// One weight per unknown of an axis.
std::vector<double> axis_weights(const Problem& problem, const Grid& grid, std::span<const TimeStep> steps,
                                 int axis, int derivative) {
  if (grid.spreads(axis)) {
    std::vector<double> weights = grid.masses[axis];
    if (derivative == 0) return weights;
    const double decay = slope_decay(problem, grid, steps, axis);
    for (std::size_t j = 0; j < weights.size(); ++j) weights[j] *= grid.axes[axis].nodes[j] / decay;
    return weights;
  }
  std::vector<double> weights(grid.layout.sizes[axis]);
  const int middle = grid.origin[axis];
  weights[middle] = 1;
  if (derivative == 0) return weights;
  const int reach = std::min(problem.order / 2, middle);
  multigrid::derivative_weights(grid.axes[axis].positions().subspan(middle - reach, 2 * reach + 1), reach,
                                derivative, std::span(weights).subspan(middle - reach));
  return weights;
}

}  // namespace

std::vector<NodeWeight> origin_weights(const Problem& problem, const Grid& grid,
                                       std::span<const TimeStep> steps, std::span<const int> along) {
  std::vector<NodeWeight> product{{0, 1}};
  for (int k = 0; k < grid.layout.axes; ++k) {
    const std::vector<double> weights =
        axis_weights(problem, grid, steps, k, static_cast<int>(std::ranges::count(along, k)));
    std::vector<NodeWeight> longer;
    for (int j = 0; j < grid.layout.sizes[k]; ++j) {
      if (weights[j] == 0) continue;
      const std::ptrdiff_t offset = k == 0 ? grid.layout.slot(j) : j * grid.layout.strides[k];
      for (const NodeWeight& node : product)
        longer.push_back({node.offset + offset, node.weight * weights[j]});
    }
    product = std::move(longer);
  }
  return product;
}

}  // namespace wicker::pde
