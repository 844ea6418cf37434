// The one mechanism that chooses grids: it adds those with the largest predicted errors until the estimate
// meets the target.
#pragma once

#include <array>

#include "pde/combination/regularity.hpp"

namespace wicker::pde {

/// The outputs of a march fall into groups that share a target. The value alone is group 0.
inline constexpr std::size_t max_groups = 9;
using PerGroup = std::array<double, max_groups>;

/// The largest entry of each group.
[[nodiscard]] PerGroup group_sizes(std::span<const double> values, std::span<const std::size_t> group_ends);

/// What is known of the surpluses before any is measured.
struct Prior {
  /// Roughly half the value's second derivative along the kinked axes. Mixed surpluses are near the product
  /// of the pure ones, with each factor after the first divided by this.
  double curvature = 0;
  /// The variance of U that a grid with these cells resolves and none below it does, relative to the variance
  /// along axis 0. Times the curvature, it is about that grid's surplus.
  std::function<double(std::span<const int> cells)> variance_share{};
  /// The value of the last date by itself on such a grid, with polynomials on all smooth axes. It takes no
  /// steps.
  std::function<double(std::span<const int> cells)> preview{};
};

struct SolvedGrid {
  GridTask task;
  GridOutcome outcome;
  double coefficient = 0;  ///< Of its values in the sum.
};

/// Why refinement ended.
enum class Ending { converged, interrupted, out_of_memory, out_of_work, exhausted };

struct Combined {
  std::vector<double> values;  ///< Empty if no grid was solved.
  PerGroup errors{};
  PerGroup targets{};
  int grid_count = 0;
  std::vector<SolvedGrid> grids;  ///< Filled at the end.
  Ending ending = Ending::interrupted;
  bool memory_was_short = false;  ///< With more, other grids might have been chosen.
};

struct CombinationRequest {
  double tolerance = 1e-4;              ///< Relative.
  std::vector<std::size_t> group_ends;  ///< Where each group ends among a march's outputs; the first is 1.
  /// The absolute error allowed in each group, given the outputs, or none before the first grid.
  std::function<PerGroup(std::span<const double> values)> targets;
  double scale = 1;         ///< The size of the values, which sets the round-off.
  double unseen_error = 0;  ///< Of the value: what all grids share, so that no difference shows it.
  Prior prior{};
  Executor executor;
  KeepGoing keep_going;
  std::function<void(const Combined&)> on_progress{};
  /// On several kinked axes, two grids may do, and the error of time is taken to be too small to measure.
  bool is_rough = false;
  double max_bytes = 0;                    ///< For one march.
  double max_cost = 1e300;                 ///< In the units of GridTask::cost.
  std::function<double()> seconds_left{};  ///< A grid that could not finish in time is not begun.
};

[[nodiscard]] Combined combine(const Regularity& regularity, const CombinationRequest& request);

}  // namespace wicker::pde
