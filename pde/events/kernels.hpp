// The passes over a grid from which events are built. A span of doubles starts and ends on whole vectors.
#pragma once

#include "multigrid/grid/layout.hpp"
#include "multigrid/kernels/dispatch.hpp"

namespace wicker::pde {

/// The doubles first, ..., last - 1 of a grid function.
struct Doubles {
  std::ptrdiff_t first = 0;
  std::ptrdiff_t last = 0;
};

/// smooth_ramp of a grid function. Along each of the leading axes, the squared change of the gap over a cell
/// is taken as gap^2 - (the gap before) x (the gap after). That is exact for a straight line, and 0 for an
/// exponential, which a plain difference would take for the approach of a kink. Across a ridge it grows with
/// the gap, so with ridges the product of the two one-sided changes is taken where that is less.
struct Smoothing {
  const multigrid::Layout& layout;
  int axes = 0;  ///< 0 leaves the kink sharp.
  double squared_width = 1;
  const double* gap = nullptr;
  double* value = nullptr;  ///< Any of the three may be null.
  double* step = nullptr;
  double* density = nullptr;
  double sum_weight = 0;         ///< Unless this is 0, the ramp times it is added to `value`.
  bool scales_step = false;      ///< Multiplies `step` by the step, in the place of writing that.
  bool is_oblique_jump = false;  ///< Takes oblique_step in the place of smooth_ramp.
  bool has_ridges = false;
};

/// out = base + weight x a x b. A null `base` is 0 and a null `b` is 1; `out` may be any of the others.
struct Product {
  double* out = nullptr;
  const double* base = nullptr;
  double weight = 1;
  const double* a = nullptr;
  const double* b = nullptr;
};

/// Pins the nodes with an infinite stiffness to the target, and pulls the others towards it.
struct Holding {
  const double* stiffness = nullptr;
  const double* target = nullptr;
  bool keeps_bound = false;  ///< Whether `bound` holds an obstacle for the other nodes.
  double* bound = nullptr;
  double* v = nullptr;
  double* pull = nullptr;  ///< Receives stiffness x target, and 0 at the pins.
};

struct EventKernels {
  void (*smooth)(const Smoothing&, multigrid::LineRange);
  void (*multiply)(const Product&, Doubles);
  /// The sum of a x b.
  double (*dot)(const double* a, const double* b, Doubles);
  /// out = min(a, b). A null `b` is 0.
  void (*smaller)(const double* a, const double* b, double* out, Doubles);
  /// Replaces the coupling by the stiffness -coupling / margin, at least `least`. It is infinite where the
  /// margin is not positive, or where it would pass `most`.
  void (*stiffen)(const double* margin, double* coupling, double least, double most, Doubles);
  void (*hold)(const Holding&, Doubles);
};

[[nodiscard]] const EventKernels& event_kernels(
    multigrid::InstructionSet set = multigrid::best_instruction_set());

}  // namespace wicker::pde
