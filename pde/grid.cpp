#include "pde/grid.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <mutex>
#include <numbers>
#include <utility>

namespace wicker::pde {
namespace {

using multigrid::Axis;
using multigrid::Ends;

constexpr double diffusivity = 0.5;

/// The orthonormal Hermite polynomials of degrees n and n - 1.
std::pair<double, double> hermite(int n, double x) {
  double current = 1;
  double previous = 0;
  for (int k = 0; k < n; ++k) {
    previous = std::exchange(current, (x * current - std::sqrt(k) * previous) / std::sqrt(k + 1));
  }
  return {current, previous};
}

struct Quadrature {
  std::vector<double> nodes;
  std::vector<double> weights;
  std::vector<double> modes{};
};

// Newton's method from above finds the largest root that has not yet been divided out.
Quadrature gauss_hermite(int n) {
  Quadrature rule{std::vector<double>(n), std::vector<double>(n)};
  double x = 2 * std::sqrt(n);
  for (int root = n - 1; root > n / 2; --root) {
    double step = 1;
    while (std::abs(step) > 1e-13) {
      const auto [value, lower] = hermite(n, x);
      double found = 0;
      for (int other = root + 1; other < n; ++other) found += 1 / (x - rule.nodes[other]);
      step = value / (std::sqrt(n) * lower - value * found);
      x -= step;
    }
    rule.nodes[root] = x;
    rule.nodes[n - 1 - root] = -x;
    x -= 0.1;
  }
  for (int i = 0; i < n; ++i) rule.weights[i] = 1 / (n * std::pow(hermite(n, rule.nodes[i]).second, 2));
  for (int degree = 0; degree < n; ++degree) {
    for (const double node : rule.nodes) rule.modes.push_back(hermite(degree, node).first);
  }
  return rule;
}

const Quadrature& polynomial_rule(int cells) {
  constexpr std::size_t count = max_polynomial_cells / 2 + 1;
  static std::array<std::once_flag, count> computed;
  static std::array<Quadrature, count> rules;
  std::call_once(computed.at(cells / 2), [cells] { rules[cells / 2] = gauss_hermite(cells + 1); });
  return rules[cells / 2];
}

/// Half the domain, in standard deviations. It grows with the cells, so that the error of truncating it falls
/// faster than that of the stencil, and the change between two grids shows both. One kinked axis can afford
/// to reach all that the accuracy cares for from the start, so that no grid misses a distant kink.
double half_width(const Problem& problem, int cells, const AxisShape& shape, bool is_fixed = false) {
  const bool reaches_far = problem.kinked_axes() == 1 && !is_fixed;
  const double needed = reaches_far ? std::sqrt(-2 * std::log(problem.accuracy)) : 0;
  const double own = std::sqrt(7 * std::log(cells) - (problem.kinked_axes() > 1 ? 7.5 : 9.5));
  return std::min(std::max(own, needed), 7.0) + 0.8 * (is_fixed ? shape.growth : shape.rounded_growth());
}

// x = width sinh(stretch z) / sinh(stretch).
Axis stretched_axis(int cells, double width, double stretch, int order) {
  const int middle = cells / 2;
  const double unit = stretch / std::max(middle - 1, 1);
  const double scale = width / std::sinh(stretch);
  Axis axis{std::vector<double>(cells + 1), diffusivity, order, Ends::linear};
  for (int i = 1; i <= middle; ++i) {
    axis.nodes[middle + i] = scale * std::sinh(unit * i);
    axis.nodes[middle - i] = -axis.nodes[middle + i];
  }
  return axis;
}

// The more axes are kinked, the further from the origin most of the kinks lie.
double kinked_stretch(const Problem& problem) {
  if (problem.kinked_axes() == 1) return problem.timeline.obstacle ? 2.8 : 2.2;
  return problem.kinked_axes() <= 3 ? 2.0 : 1.15;
}

std::vector<double> normal_masses(const Axis& axis) {
  std::vector<double> masses(axis.unknowns());
  for (std::size_t i = 0; i <= masses.size() / 2; ++i) {
    const double x = axis.nodes[i + 1];
    const double density = std::exp(-x * x / 2) * std::numbers::inv_sqrtpi / std::numbers::sqrt2;
    masses[i] = masses[masses.size() - 1 - i] = density * (axis.nodes[i + 2] - axis.nodes[i]) / 2;
  }
  return masses;
}

bool is_polynomial(const Problem& problem, std::size_t axis, int cells) {
  return !problem.axes[axis].kinked && cells <= polynomial_cells(problem);
}

}  // namespace

// A boundary leaves u at most once differentiable, and a polynomial of high degree then gains little.
// Beside a wall the multigrid diverges on it.
int polynomial_cells(const Problem& problem) {
  if (problem.timeline.wall) return 16;
  return problem.timeline.obstacle ? 32 : max_polynomial_cells;
}

Grid::Grid(const Problem& problem, std::span<const int> cells, bool is_fixed)
    : kinked_axes(problem.kinked_axes()) {
  for (std::size_t k = 0; k < cells.size(); ++k) {
    if (cells[k] == 0) continue;
    const AxisShape& shape = problem.axes[k];
    if (is_polynomial(problem, k, cells[k])) {
      const Quadrature& rule = polynomial_rule(cells[k]);
      axes.push_back({rule.nodes, diffusivity, problem.order, Ends::polynomial});
      masses.push_back(rule.weights);
      has_spreading_axis = true;
    } else {
      axes.push_back(stretched_axis(cells[k], half_width(problem, cells[k], shape, is_fixed),
                                    shape.kinked ? kinked_stretch(problem) : 1.5, problem.order));
      masses.push_back(normal_masses(axes.back()));
    }
    if (active.size() < multigrid::max_axes) origin[active.size()] = axes.back().unknowns() / 2;
    active.push_back(static_cast<int>(k));
  }
  layout = multigrid::Layout(axes);
}

Grid::Grid(const Axis& line)
    : kinked_axes(1),
      active{0},
      axes{line},
      masses{normal_masses(line)},
      layout(axes),
      origin{line.unknowns() / 2} {}

double cells_for_width(const Problem& problem, double width) {
  constexpr int typical_cells = 48;
  const double stretch = kinked_stretch(problem);
  const double scale = half_width(problem, typical_cells, problem.axes[0]) / std::sinh(stretch);
  return 2 * stretch * std::hypot(scale, 1) / width;
}

std::span<const double> hermite_modes(int cells) { return polynomial_rule(cells).modes; }

double grid_doubles(const Problem& problem, std::span<const int> cells) {
  constexpr double line_unit = 2 * multigrid::max_lanes;
  double doubles = std::ceil(cells[0] / line_unit) * line_unit;
  for (std::size_t k = 1; k < cells.size(); ++k) {
    if (cells[k] > 0) doubles *= is_polynomial(problem, k, cells[k]) ? cells[k] + 1 : cells[k] - 1;
  }
  return doubles;
}

}  // namespace wicker::pde
