// The one mechanism that chooses grids: it adds those with the largest predicted errors until the estimate
// meets the target.
#pragma once

#include "pde/combination/estimator.hpp"

namespace wicker::pde {

/// Why refinement ended.
enum class Ending { converged, interrupted, out_of_memory, out_of_work, exhausted };

struct Combined {
  std::vector<double> values;  ///< Empty if no grid was solved.
  PerGroup errors{};
  PerGroup targets{};
  int grid_count = 0;
  std::vector<SolvedGrid> grids;  ///< Filled at the end.
  Ending ending = Ending::interrupted;
};

struct CombinationRequest {
  double tolerance = 1e-4;              ///< Relative.
  std::vector<std::size_t> group_ends;  ///< Where each group ends among a march's outputs; the first is 1.
  /// The absolute error allowed in each group, given the largest entry of each.
  std::function<PerGroup(const PerGroup& sizes)> targets;
  double scale = 1;  ///< The size of g, which sets the round-off.
  Prior prior{};
  Executor executor;
  KeepGoing keep_going;
  std::function<void(const Combined&)> on_progress{};
  double max_bytes = 0;                    ///< For one march.
  bool has_adjoint = false;                ///< The marches record their stopping rules, which takes memory.
  double max_cost = 1e300;                 ///< In the units of GridTask::cost.
  std::function<double()> seconds_left{};  ///< A grid that could not finish in time is not begun.
};

[[nodiscard]] Combined combine(const Problem& problem, const CombinationRequest& request);

}  // namespace wicker::pde
