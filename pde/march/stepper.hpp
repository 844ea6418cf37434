#pragma once

#include <optional>
#include <span>
#include <vector>

#include "multigrid/cycle/hierarchy.hpp"
#include "pde/grid.hpp"
#include "pde/march/cross_terms.hpp"
#include "pde/march/diffusion.hpp"

namespace wicker::pde {

struct StepperOptions {
  double tolerance = 0;  ///< For the iteration error of all steps together.
  int threads = 1;
  /// Steps the transposed equation, whose unknown is a probability mass.
  bool adjoint = false;
};

struct StepReport {
  int cycles = 0;
  double error = 0;  ///< What the iteration may have left in the value at the origin.
};

/// Takes implicit steps with the multigrid, and allocates nothing after its construction.
///
/// A step solves for the intermediate v = u + theta (next u - u), whose right-hand side is a multiple of u.
/// That needs no explicit half step, and no storage for u beside the right-hand side.
class Stepper {
 public:
  Stepper(const Problem& problem, const Grid& grid, std::span<const TimeStep> steps,
          const StepperOptions& options);

  /// u after the last step, to read or to change. The next step then starts afresh.
  multigrid::Field& values();

  /// Takes a step. An obstacle g, or pins, must be in level().field. Afterwards level().u is v.
  /// `history`, if given, receives the norm of the residual after each cycle.
  StepReport step(const TimeStep& step, multigrid::Constraint constraint,
                  std::vector<double>* history = nullptr);

  /// After a pinned step: removes the mass that reached the pins, and returns it, times the step's identity.
  /// The field has meaning only at the pins.
  const multigrid::Field& absorb();

  [[nodiscard]] multigrid::Level& level() { return hierarchy_.finest(); }
  [[nodiscard]] const multigrid::Hierarchy& hierarchy() const { return hierarchy_; }

 private:
  void advance_to(const TimeStep& step, bool obstacle);

  const Grid& grid_;
  Diffusion diffusion_;
  StepperOptions options_;
  double step_tolerance_;
  multigrid::Hierarchy hierarchy_;
  multigrid::Field rates_;
  std::optional<TimeStep> last_;  ///< Empty while level().u is u.
  double rate_spacing_ = 0;       ///< The time between the last two rates; 0 while there is only one.
  double contraction_ = 0;        ///< Of the last cycle that followed another.
  std::optional<CrossTerms> cross_terms_;
};

}  // namespace wicker::pde
