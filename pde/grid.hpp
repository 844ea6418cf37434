#pragma once

#include <span>
#include <vector>

#include "pde/problem.hpp"

namespace wicker::pde {

/// Whether an axis with this many cells carries one polynomial, rather than finite differences.
[[nodiscard]] bool is_polynomial(const Problem& problem, std::size_t axis, int cells);

/// A tensor grid over the axes of a problem that are not frozen. The origin is one of its nodes.
struct Grid {
  /// `cells` are even, and 0 for a frozen axis.
  Grid(const Problem& problem, std::span<const int> cells);

  /// Whether an axis carries one polynomial. Its nodes are then in units of the standard deviation so far,
  /// x = node x sqrt(variance), so that they are the Gauss-Hermite nodes of X at every time.
  [[nodiscard]] bool spreads(int axis) const { return axes[axis].ends == multigrid::Ends::polynomial; }

  bool has_spreading_axis = false;
  /// Kinks are smoothed only if the heat flow between two dates spreads them over about a cell. Across four
  /// axes or more, the errors of sampling a sharp kink average out, and smoothing does more harm where kinks
  /// meet.
  bool smooths_kinks = false;
  /// A smoothed kink dips below g, and heat flow takes this long to fill the dips. An obstacle that filled
  /// them sooner would add value.
  double settling_time = 0;
  std::vector<int> active;  ///< The problem's axis behind each axis of the grid.
  std::vector<multigrid::Axis> axes;
  /// Per axis and unknown: the share of the standard normal distribution that the node stands for.
  std::vector<std::vector<double>> masses;
  multigrid::Layout layout;
  multigrid::MultiIndex origin{};
};

/// The orthonormal Hermite polynomials at the nodes of a polynomial axis, a row per degree.
[[nodiscard]] std::span<const double> hermite_modes(int cells);

/// The doubles in one function on such a grid, worked out without building it.
[[nodiscard]] double grid_doubles(const Problem& problem, std::span<const int> cells);

}  // namespace wicker::pde
