#pragma once

#include "pde/march/march.hpp"

namespace wicker::pde {

/// Receives the distribution of where and when a march stops.
class StopObserver {
 public:
  StopObserver() = default;
  StopObserver(const StopObserver&) = delete;
  StopObserver& operator=(const StopObserver&) = delete;
  virtual ~StopObserver() = default;

  virtual void set_time(double t, bool smooth) = 0;
  virtual void add(const multigrid::MultiIndex& node, double mass) = 0;
};

/// Marches the transposed equations from time 0 to 1 under a recorded rule. The mass that stops at a node and
/// a time is the derivative of the value with respect to g there, so one march gives the sensitivity to any
/// parameter of g. With `derivative_axis`, the value's derivative along that axis of the grid takes the place
/// of the value. options.tolerance is a share of the whole mass. Returns false when abandoned.
[[nodiscard]] bool march_adjoint(const Problem& problem, const Grid& grid, std::span<const TimeStep> steps,
                                 const StoppingRule& rule, std::optional<int> derivative_axis,
                                 StopObserver& observer, const MarchOptions& options);

}  // namespace wicker::pde
