#include "multigrid/solver/model_problem.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "multigrid/solver/checks.hpp"
#include "multigrid/solver/mesh.hpp"

namespace wicker::multigrid {
namespace {

/// du/dx_axis over u.
double product_without(Point x, std::size_t axis) {
  double product = 1;
  for (std::size_t k = 0; k < x.size(); ++k) product *= k == axis ? 1 : x[k];
  return product;
}

}  // namespace

double model_solution(Point x) { return std::exp(product_without(x, x.size())); }

BoundaryValueProblem model_problem(std::vector<Dimension> axes, int order, double sigma) {
  const auto source = [axes, sigma](Point x) {
    double factor = sigma;
    for (std::size_t k = 0; k < x.size(); ++k) {
      const double rate = product_without(x, k);
      factor -= axes[k].coefficient * rate * rate;
    }
    return factor * model_solution(x);
  };
  const auto slope = [](Point x, int axis) { return product_without(x, axis) * model_solution(x); };
  return {std::move(axes), order, sigma, source, model_solution, slope};
}

double model_error(const BoundaryValueProblem& problem, std::span<const double> values) {
  const Mesh mesh(problem.axes, problem.order);
  std::vector<double> point(problem.axes.size());
  double lowest = INFINITY;
  double highest = -INFINITY;
  bool finite = true;
  std::size_t next = 0;
  for_each_unknown(mesh.layout(), [&](const MultiIndex& index, std::ptrdiff_t /*at*/) {
    mesh.locate(index, point);
    const double error = values[next++] - model_solution(point);
    finite = finite && std::isfinite(error);
    lowest = std::min(lowest, error);
    highest = std::max(highest, error);
  });
  if (!finite) return INFINITY;
  return is_singular(problem) ? (highest - lowest) / 2 : std::max(highest, -lowest);
}

std::vector<Dimension> unit_box(std::span<const int> cells) {
  std::vector<Dimension> axes;
  for (const int count : cells) axes.push_back({count});
  return axes;
}

}  // namespace wicker::multigrid
