// All that the combination knows of a problem.
#pragma once

#include <functional>

#include "pde/grid_task.hpp"
#include "pde/problem.hpp"

namespace wicker::pde {

struct Regularity {
  enum class Time {
    needs_no_steps,  ///< Only marches on lines cross time, and their steps follow the cells.
    extrapolates,    ///< The error of the steps is smooth, and has a direction of its own.
    follows_cells,   ///< It is noisy, so space and time are refined together.
  };

  int axes = 1;
  int kinked_axes = 1;
  double order = 2;  ///< In the mesh width of the kinked axes, on a grid that resolves every feature.
  /// The cells that do so. Where those are too many to start from, fewer are relied on for second order at
  /// most.
  double resolving_cells = 0;
  /// What the sampling of kinks on so many cells may leave however well two grids agree, as a share of the
  /// value's curvature.
  std::function<double(int cells)> aliasing = [](int /*cells*/) { return 0.0; };
  Time time = Time::extrapolates;
  /// Whether u is analytic along the smooth axes, or has a boundary that crosses them.
  bool is_analytic = true;
  bool has_wall = false;
  int polynomial_cells = 48;  ///< A smooth axis with more has finite differences.
  bool can_freeze = true;     ///< Whether a smooth axis may go without cells.
  /// GridTask::passes for some steps and their factor, and the memory of a task.
  std::function<double(int steps, int factor)> passes = [](int steps, int factor) { return steps * factor; };
  std::function<double(const GridTask&)> bytes = [](const GridTask& task) { return 100 * task.nodes(); };

  [[nodiscard]] int smooth_axes() const { return axes - kinked_axes; }
};

/// `problem` must outlive it.
[[nodiscard]] Regularity regularity_of(const Problem& problem, bool has_adjoint);

}  // namespace wicker::pde
