// The loops over grid points. Each works on a range of lines, so that the caller decides on threads and
// order.
#pragma once

#include <limits>

#include "multigrid/grid/stencil.hpp"
#include "multigrid/kernels/dispatch.hpp"

namespace wicker::multigrid {

/// What, beside the stencil, holds the solution. Each kind but the first reads a field of the grid's size.
enum class Constraint {
  none,
  obstacle,  ///< u >= field.
  /// u >= field too, and a second field, the stiffness, adds to the diagonal. Where that is infinite, u =
  /// field.
  pinned,
  penalty,  ///< The field adds to the diagonal. It is how a coarse grid sees the two above.
};

/// The equation stencil u = rhs on one grid.
struct Equation {
  const Stencil& stencil;
  const double* rhs = nullptr;
  Constraint constraint = Constraint::none;
  const double* field = nullptr;
  const double* stiffness = nullptr;
  /// For a grid that overflows the cache. A kernel then fetches what it is about to read, since the processor
  /// loses track of so many half lines.
  bool prefetch = false;
  /// With that, it also fetches the lines that it works on from these, if they are given.
  std::array<const double*, 2> upcoming{};
};

/// One colour of a red-black Jacobi sweep. Colour 0 has the unknowns whose indices have an even sum.
struct HalfSweep {
  int colour = 0;
  double omega = 1;
  const double* same = nullptr;   ///< The values of this colour.
  const double* other = nullptr;  ///< The values of the other colour.
  double* out = nullptr;          ///< May be `same` unless the stencil couples points of one colour.
  bool measure = false;
};

/// Full weighting and d-linear interpolation between two grids.
struct Transfer {
  const Layout& fine;
  const Layout& coarse;
  const MultiIndex& factors;  ///< 1, 2 or 4 per axis.
  double* workspace;          ///< transfer_workspace(fine) doubles, aligned.
};

inline constexpr int transfer_buffers = 5;

[[nodiscard]] inline std::ptrdiff_t transfer_workspace(const Layout& fine) {
  return transfer_buffers * (fine.line_length() + 4 * std::ptrdiff_t{max_lanes});
}

/// Where a restriction goes: coarse = scale x R fine, on the slabs first_slab, ..., last_slab - 1.
struct RestrictionTarget {
  double* coarse = nullptr;
  double scale = 1;
  int first_slab = 0;
  int last_slab = std::numeric_limits<int>::max();
};

/// A pointer named `part` points at the first line of the range; all others at the start of the grid.
struct Kernels {
  /// Returns, if asked to measure, the sum of importance x pivot x |change|: a norm of the residual that
  /// the half-sweep removed.
  double (*relax)(const Equation&, const HalfSweep&, LineRange);
  /// part = rhs - stencil u, and 0 where the constraint binds. A stiffness scales it by the stencil's
  /// share of the diagonal, which is all that a neighbour feels of it. Returns the sum of its squares.
  double (*residual)(const Equation&, const double* u, double* part, LineRange);
  /// part = the pivot where an obstacle or a pin binds, and elsewhere the stiffness, up to the pivot.
  void (*mark_bound)(const Equation&, const double* u, double* part, LineRange);
  /// Adds what some fine lines contribute. The lowest of the fine lines under a coarse line overwrites it, so
  /// must come before the others.
  void (*restrict_lines)(const Transfer&, const double* part, const RestrictionTarget&, LineRange);
  /// Over fine lines: fine += P coarse, but only where fine > bound if there is a bound.
  void (*add_prolonged)(const Transfer&, const double* coarse, const double* bound, double* fine, LineRange);
  /// out = what the half-sweep makes of u = 0, in both colours. It takes no constraint but a penalty, and
  /// measures nothing.
  void (*relax_zero)(const Equation&, const HalfSweep&, LineRange);
};

[[nodiscard]] const Kernels& vector_kernels(InstructionSet set = best_instruction_set());

}  // namespace wicker::multigrid
