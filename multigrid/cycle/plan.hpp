// The hierarchy of grids, planned as data before anything is allocated.
#pragma once

#include <functional>
#include <numeric>
#include <vector>

#include "multigrid/grid/layout.hpp"
#include "multigrid/omega_table.hpp"

namespace wicker::multigrid {

struct CoarseningOptions {
  /// 2 doubles the strongest axes' cells; 4 quadruples them for as long as they stay the strongest.
  int partial_factor = 2;
  /// The stencil's order along an axis once it has been coarsened.
  int coarse_order = 2;
  /// No coarser grid follows once the identity term has this share of the diagonal.
  double smoother_suffices = 0.3;
  /// 4 goes on quadrupling once the axes are equally strong.
  int full_factor = 2;
  /// Coarsens weak axes along with the strong ones.
  bool all_axes = false;
  /// For uniform axes: halves odd cell counts too, so that the last level has one unknown. The grids are then
  /// not nested, and need a GeneralTransfer.
  bool any_cells = false;
};

struct PlannedLevel {
  std::vector<Axis> axes;
  MultiIndex factors{};  ///< Per axis, to the next level; all 1 on the last.

  /// By how much the next level has fewer cells.
  [[nodiscard]] int shrinkage() const {
    return std::accumulate(factors.begin(), factors.end(), 1, std::multiplies());
  }
};

/// Simultaneous partial coarsening: each level coarsens the axes that are coupled most strongly. `identity`
/// is the smallest identity term that the hierarchy will meet.
[[nodiscard]] std::vector<PlannedLevel> plan_levels(std::vector<Axis> axes, double identity,
                                                    const CoarseningOptions& options);

/// The share of the identity term in the diagonal, given the sum of the axes' strengths.
[[nodiscard]] inline double identity_share(double identity, double strength) {
  return identity / (identity + 2 * strength);
}

}  // namespace wicker::multigrid
