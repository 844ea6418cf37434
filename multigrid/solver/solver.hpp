#pragma once

#include <wicker/multigrid.hpp>

#include "multigrid/cycle/hierarchy.hpp"
#include "multigrid/solver/mesh.hpp"

namespace wicker::multigrid {

[[nodiscard]] CoarseningOptions coarsening_options(const SolverOptions& options);

/// What a solver's fields and tables can take, before any is allocated.
[[nodiscard]] double bytes_needed(const BoundaryValueProblem& problem, const SolverOptions& options);

/// A checked problem, loaded into the hierarchy that the options ask for. It starts from u = 0, or from the
/// obstacle where that is higher.
class Solver {
 public:
  Solver(const BoundaryValueProblem& problem, const SolverOptions& options);
  /// For a coarser copy of another solver's problem. It keeps that solver's order of axes, and takes a
  /// singular problem to have a solution.
  Solver(const BoundaryValueProblem& problem, const SolverOptions& options, const Solver& finer);

  [[nodiscard]] const Mesh& mesh() const { return mesh_; }
  [[nodiscard]] Hierarchy& hierarchy() { return hierarchy_; }
  [[nodiscard]] Field& u() { return hierarchy_.finest().u; }
  [[nodiscard]] int threads() const { return threads_; }
  [[nodiscard]] double source_shift() const { return source_shift_; }

  /// Call after writing u.
  void lift_onto_obstacle();
  [[nodiscard]] double rhs_norm();
  /// The 2-norm of the residual that rounding u to doubles can leave.
  [[nodiscard]] double round_off_floor();

 private:
  Solver(const BoundaryValueProblem& problem, const SolverOptions& options, std::vector<int> user_axes,
         bool strict);
  void install_variants(const SolverOptions& options);

  int threads_;
  Mesh mesh_;
  Hierarchy hierarchy_;
  double source_shift_ = 0;
};

}  // namespace wicker::multigrid
