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

/// out += weight x factor x (a band matrix along an axis, applied to `in`). Without a factor it is 1.
struct BandProduct {
  const multigrid::Layout& layout;
  int axis = 0;
  const multigrid::BandMatrix& matrix;
  /// For axis 0: the matrix's diagonals from the lowest, each laid out as a line.
  const double* diagonals = nullptr;
  double weight = 1;
  const double* factor = nullptr;
  const double* in = nullptr;
  double* out = nullptr;
};

void add_band_product(const BandProduct& product, multigrid::LineRange lines,
                      multigrid::InstructionSet set = multigrid::best_instruction_set());

}  // namespace wicker::pde
