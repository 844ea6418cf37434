// What is looked at before any combination: the kinked axes alone, and the last date alone along each smooth
// axis. Those grids are the cheapest, and a combination that starts too coarse multiplies their errors.
#pragma once

#include "pde/combination/estimator.hpp"

namespace wicker::pde {

/// Work of less than this cost, some tens of milliseconds, is done even when time is up, until there is an
/// estimate.
inline constexpr double always_finished = 2e6;

struct Scouting {
  /// The first grid of the combination; empty if not even one could be solved.
  std::optional<SolvedGrid> last;
  Foresight foresight;  ///< Its error is infinite until two grids are known.
  PerGroup targets{};
  Needs needs;
  int count = 0;  ///< Of the grids that were solved.
  double cost = 0;
  std::optional<Ending> stopped;  ///< What ended the scouting early.
};

/// How much finer than usual a combination starts.
struct Effort {
  double tightening = 1;  ///< Divides the multigrid's tolerances.
  int least_cells = 0;    ///< On the kinked axes of the first grid.
  int step_factor = 1;    ///< Where time has a direction of its own.
  /// Per smooth axis: its cells on the first grid. Empty for the fewest.
  std::vector<int> smooth_cells{};
};

[[nodiscard]] Scouting scout(const Regularity& regularity, const CombinationRequest& request,
                             const Effort& effort);

/// Foresight::previews.
[[nodiscard]] std::vector<std::vector<double>> preview_smooth_axes(const Regularity& regularity,
                                                                   const Directions& directions,
                                                                   const Prior& prior, double target);

/// Whether a march neither overflowed nor diverged.
[[nodiscard]] bool is_sound(const GridTask& task, const GridOutcome& outcome, double target);

/// The multigrid's tolerance on a grid of the first kinked level, or of a higher one.
[[nodiscard]] double iteration_tolerance(const Regularity& regularity, double target, bool first_level);

}  // namespace wicker::pde
