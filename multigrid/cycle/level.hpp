#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "multigrid/cycle/plan.hpp"
#include "multigrid/grid/field.hpp"
#include "multigrid/kernels/kernels.hpp"

namespace wicker::multigrid {

struct GeneralTransfer;

/// One grid of a hierarchy, with its equation and its iterate.
struct Level {
  Level(PlannedLevel planned, bool transposed, bool constrained);

  /// Only the finest level owns its scratch. The others use the finer one's, which lies idle meanwhile.
  void borrow_scratch(Level& finer) { scratch = finer.scratch.borrow(0, u.size()); }
  void return_scratch();
  /// The half-sweeps that take `from` to `to`. The two may be one field unless the stencil couples points of
  /// one colour.
  [[nodiscard]] std::array<HalfSweep, 2> half_sweeps(const double* from, double* to, bool measure) const {
    return {{{red, omega, from, from, to, measure}, {1 - red, omega, from, to, to, measure}}};
  }
  /// The field that u may not fall below; null if there is none.
  [[nodiscard]] const double* bound() const {
    return constraint == Constraint::obstacle || constraint == Constraint::pinned ? field.data() : nullptr;
  }

  [[nodiscard]] const Layout& layout() const { return stencil.layout(); }
  [[nodiscard]] Equation equation() const {
    return {stencil, rhs.data(), constraint, field.data(), stiffness.data()};
  }

  PlannedLevel plan;
  Stencil stencil;
  Field u;
  Field rhs;
  Field scratch;  ///< Holds the residual, and the new values of a sweep that cannot work in place.
  Constraint constraint = Constraint::none;
  Field field;      ///< What the constraint reads.
  Field stiffness;  ///< For pins. Whoever sets them allocates it.
  double omega = 1;
  int cycle_index = 1;  ///< Visits to the next level, for each one here.
  int red = 0;          ///< The colour that is relaxed first: the nodes whose numbers have an even sum.
  std::array<double, max_axes> inverse_h2{};  ///< 1 / h^2 where each axis's cells are smallest.
  std::ptrdiff_t visits = 0;                  ///< By cycles, so far.

  std::function<void(Level&)> sweep;  ///< If set, replaces red-black.
  std::shared_ptr<const GeneralTransfer>
      transfer;  ///< If set, replaces the kernels on the way to the next level and back.
};

/// What the table of omega is asked about a level.
[[nodiscard]] LevelShape shape_of(const Level& level, int sweeps);

}  // namespace wicker::multigrid
