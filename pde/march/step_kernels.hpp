// The passes over a grid that a march makes beside the multigrid's.
#pragma once

#include "multigrid/grid/layout.hpp"
#include "multigrid/kernels/dispatch.hpp"

namespace wicker::pde {

/// The pointwise work between two implicit steps, in one pass.
///   rate = v x old_identity - rhs, the slope of the last step
///   u = v + rate x overshoot
///   v = u + rate x from_rate + history x from_history, the guess for the next step
///   rhs = identity x u, and history = rate
/// With an obstacle g in `bound`, that becomes u + theta (g - u), the bound on v.
struct Advance {
  double old_identity = 0;
  double overshoot = 0;
  double from_rate = 0;
  double from_history = 0;
  double identity = 0;
  double theta = 1;
  double* v = nullptr;
  double* rhs = nullptr;
  double* history = nullptr;
  double* bound = nullptr;  ///< Null without an obstacle.
};

/// Works on the doubles from `first` to `last`, which are multiples of the widest vector.
void advance(const Advance& step, std::ptrdiff_t first, std::ptrdiff_t last,
             multigrid::InstructionSet set = multigrid::best_instruction_set());

/// Stopping at a date: u becomes u + max(gap, 0), where gap = g - u.
struct DateStop {
  const multigrid::Layout& layout;
  /// The kink is smoothed over the change of the gap across a cell of this many leading axes.
  int smoothed_axes = 0;
  const double* gap = nullptr;
  double* u = nullptr;
  double* probability = nullptr;  ///< Receives the derivative of the new u with respect to g.
};

void stop_at_date(const DateStop& date, multigrid::LineRange lines,
                  multigrid::InstructionSet set = multigrid::best_instruction_set());

}  // namespace wicker::pde
