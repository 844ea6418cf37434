#pragma once

#include <cmath>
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

  /// The nodes of an axis with a pull spread out as its variance builds up: x = spread x node.
  [[nodiscard]] double spread(int axis, double variance) const {
    return std::sqrt(1 - axes[axis].pull * (1 - variance));
  }

  /// Kinks are smoothed only if the heat flow between two dates spreads them over about a cell.
  bool smooths_kinks = false;
  bool spreads = false;     ///< Some axis has a pull.
  std::vector<int> active;  ///< The problem's axis behind each axis of the grid.
  std::vector<multigrid::Axis> axes;
  /// Per axis and unknown: the share of the standard normal distribution that the node stands for.
  std::vector<std::vector<double>> masses;
  multigrid::Layout layout;
  multigrid::MultiIndex origin{};
};

/// The doubles in one function on such a grid, worked out without building it.
[[nodiscard]] double grid_doubles(const Problem& problem, std::span<const int> cells);

}  // namespace wicker::pde
