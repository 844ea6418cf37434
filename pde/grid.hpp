#pragma once

#include <span>
#include <vector>

#include "multigrid/grid/layout.hpp"
#include "pde/grid_task.hpp"
#include "pde/problem.hpp"

namespace wicker::pde {

inline constexpr int max_polynomial_cells = 48;

/// A smooth axis with no more cells than this carries one polynomial, and any other has finite differences.
[[nodiscard]] int polynomial_cells(const Problem& problem);

/// A tensor grid over the axes of a problem that are not frozen. The origin is one of its nodes.
struct Grid {
  /// `cells` are even, and 0 for a frozen axis.
  Grid(const Problem& problem, std::span<const int> cells, bool is_fixed = false);
  Grid(const Problem& problem, const GridTask& task) : Grid(problem, task.cells, task.is_fixed) {}
  /// One kinked axis by itself.
  explicit Grid(const multigrid::Axis& line);

  /// Whether an axis carries one polynomial. Its nodes are then in units of the standard deviation so far,
  /// x = node x sqrt(variance), so that they are the Gauss-Hermite nodes of X at every time.
  [[nodiscard]] bool spreads(int axis) const { return axes[axis].ends == multigrid::Ends::polynomial; }

  /// Of a kinked axis, at the origin, in the units of the nodes.
  [[nodiscard]] double mesh_width() const { return axes[0].positions()[origin[0] + 1]; }

  int kinked_axes = 0;
  bool has_spreading_axis = false;
  std::vector<int> active;  ///< The problem's axis behind each axis of the grid.
  std::vector<multigrid::Axis> axes;
  /// Per axis and unknown: the share of the standard normal distribution that the node stands for.
  std::vector<std::vector<double>> masses;
  multigrid::Layout layout;
  multigrid::MultiIndex origin{};
};

/// The fewest cells of a kinked axis that are no wider than `width` one standard deviation from the origin.
[[nodiscard]] double cells_for_width(const Problem& problem, double width);

/// The orthonormal Hermite polynomials at the nodes of a polynomial axis, a row per degree.
[[nodiscard]] std::span<const double> hermite_modes(int cells);

/// The doubles in one function on such a grid, worked out without building it.
[[nodiscard]] double grid_doubles(const Problem& problem, std::span<const int> cells);

}  // namespace wicker::pde
