#pragma once

#include <span>
#include <vector>

#include "multigrid/cycle/pass.hpp"

namespace wicker::multigrid {

struct HierarchyOptions {
  CoarseningOptions coarsening{};
  int cycle_index = 1;  ///< 1 for V-cycles, 2 for W-cycles.
  int pre_sweeps = 1;
  int post_sweeps = 1;
  double omega = 0;  ///< 0 takes each level's from the table.
  bool transposed = false;
  bool constrained = false;  ///< Reserves the memory that an obstacle or pins need.
  int threads = 1;
};

/// Multigrid for (identity I - sum_k coefficient_k d2/dx_k^2) u = rhs. All memory is allocated at
/// construction, so a time stepper can change the coefficients, the right-hand side and the obstacle at every
/// step.
class Hierarchy {
 public:
  /// `identity` is the smallest identity term that will be set.
  Hierarchy(std::vector<Axis> axes, double identity, const HierarchyOptions& options);

  /// Also chooses how many levels to use, and their relaxation parameters.
  void set_identity(double identity);
  /// One per axis. Call set_identity afterwards.
  void set_coefficients(std::span<const double> coefficients);
  /// Puts a matrix in the place of coefficient x d2/dx2 along a polynomial axis, on every level.
  void set_polynomial_term(int axis, const BandMatrix& matrix);
  /// An obstacle or pins, read from finest().field and finest().stiffness.
  void set_constraint(Constraint constraint);

  /// Improves finest().u, and returns what it is asked to measure.
  double cycle(Measure measure = Measure::change);
  /// The way down from the finest grid, for the first chained cycle. `from_zero` promises that u is 0.
  void start_chain(bool from_zero);
  /// A cycle that makes one pass over the finest grid, not two: it goes on with the next cycle's pre-sweeps,
  /// and restricts the residual whose 2-norm it returns. It follows start_chain or itself.
  double chained_cycle();
  /// Leaves the residual in finest().scratch, and returns its 2-norm.
  double residual_norm();
  /// Sweeps over the finest grid alone, if at all, and returns what it is asked to measure.
  double smooth(int sweeps, Measure measure);

  [[nodiscard]] Level& finest() { return levels_.front(); }
  /// The levels in use, finest first.
  [[nodiscard]] std::span<const Level> levels() const { return std::span(levels_).first(depth_); }
  [[nodiscard]] std::span<Level> levels() { return std::span(levels_).first(depth_); }

 private:
  /// Some cycles from a level down. The last level is solved once.
  double visit(std::size_t depth, int cycles, bool from_zero, Measure measure);
  void descend(std::size_t depth, bool from_zero);
  /// Corrects a level whose residual has been restricted, and smooths it. To go down `again`, the same pass
  /// begins the next cycle.
  double turn(std::size_t depth, bool again, Measure measure);

  HierarchyOptions options_;
  std::vector<Level> levels_;
  std::size_t depth_ = 1;
  int coarsest_sweeps_ = 1;
  Workspace workspace_;
};

}  // namespace wicker::multigrid
