// Refines the kinked axes alone, before any combination. Those grids are the cheapest, and a combination that
// starts too coarse multiplies their errors.
#pragma once

#include "pde/combination/combination.hpp"

namespace wicker::pde {

/// Work of less than this cost, some tens of milliseconds, is done even when time is up, until there is an
/// estimate.
inline constexpr double always_finished = 2e6;

struct Scouting {
  /// The first grid of the combination; empty if not even one could be solved.
  std::optional<SolvedGrid> last;
  PerGroup remaining{};  ///< Its error along the kinked axes; infinite until two grids are known.
  PerGroup targets{};
  double time_constant = 0;  ///< With an obstacle: the error of time stepping, times the squared steps.
  double cost = 0;
  std::optional<Ending> obstacle;  ///< What ended the scouting early.
};

/// How much finer than usual a combination starts.
struct Effort {
  double tightening = 1;  ///< Divides the multigrid's tolerances.
  int least_cells = 0;    ///< On the kinked axes of the first grid.
  int step_factor = 1;    ///< Where time has a ladder of its own.
};

[[nodiscard]] Scouting scout(const Problem& problem, const CombinationRequest& request, const Effort& effort);

/// The largest entry of each group.
[[nodiscard]] PerGroup group_sizes(std::span<const double> values, std::span<const std::size_t> group_ends);

/// Whether a march neither overflowed nor diverged.
[[nodiscard]] bool is_sound(const GridOutcome& outcome);

/// The multigrid's tolerance on a grid of the first kinked rung, or of a higher one.
[[nodiscard]] double iteration_tolerance(const Problem& problem, double target, bool first_rung);

}  // namespace wicker::pde
