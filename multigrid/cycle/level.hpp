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

  [[nodiscard]] const Layout& layout() const { return stencil.layout(); }
  [[nodiscard]] Equation equation() const { return {stencil, rhs.data(), constraint, field.data()}; }

  PlannedLevel plan;
  Stencil stencil;
  Field u;
  Field rhs;
  Field scratch;  ///< Holds the residual, and the new values of a sweep that cannot work in place.
  Constraint constraint = Constraint::none;
  Field field;  ///< What the constraint reads.
  double omega = 1;
  int red = 0;  ///< The colour that is relaxed first: the nodes whose numbers have an even sum.
  std::array<double, max_axes> inverse_h2{};  ///< 1 / h^2 where each axis's cells are smallest.
  std::vector<double> slab_sums;
  std::ptrdiff_t visits = 0;  ///< By cycles, so far.

  std::function<void(Level&)> sweep;  ///< If set, replaces red-black.
  std::shared_ptr<const GeneralTransfer>
      transfer;  ///< If set, replaces the kernels on the way to the next level and back.
};

/// One sweep of red-black Jacobi. If asked to measure, returns a weighted norm of the residual that it
/// removed.
double smooth(Level& level, const Kernels& kernels, int threads, bool measure);

}  // namespace wicker::multigrid
