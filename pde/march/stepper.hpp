#pragma once

#include <optional>
#include <span>
#include <vector>

#include "multigrid/cycle/hierarchy.hpp"
#include "pde/events/ridge.hpp"
#include "pde/march/lagged_terms.hpp"
#include "pde/march/solver_choice.hpp"

namespace wicker::pde {

struct StepperOptions {
  double tolerance = 0;  ///< For the iteration error of all steps together.
  /// Steps the transposed equation, whose unknown is a probability mass.
  bool adjoint = false;
  SolverChoice solver = SolverChoice::tuned;
};

/// What is special about one solve.
struct Solve {
  multigrid::Constraint constraint = multigrid::Constraint::none;
  const Field* source = nullptr;  ///< Adds to the right-hand side.
  /// Receives the residual of the equation without its constraint: the rate at which that absorbs mass.
  Field* absorbed = nullptr;
  std::span<const Tie> ties{};               ///< They raise the obstacle, anew before every cycle.
  std::vector<double>* residuals = nullptr;  ///< Receives their norm after each cycle.
};

struct StepReport {
  int cycles = 0;
  double error = 0;  ///< What the iteration may have left in the value at the origin.
};

/// Takes implicit steps of several fields with one multigrid.
///
/// A step solves for the intermediate v = u + theta (next u - u), whose right-hand side is a multiple of u.
/// That needs no explicit half step, and no storage for u beside the right-hand side. So between steps a
/// field holds v, until `settle` makes it u again.
class Stepper {
 public:
  Stepper(Stage& stage, std::span<const TimeStep> steps, Fields& fields, const StepperOptions& options);

  /// It may change the stage's view.
  void set_step(const TimeStep& step);
  /// Moves a field to level().u, with a guess and a right-hand side for the step. An obstacle must be in
  /// level().field, where it becomes the bound on v.
  void load(int field, bool obstacle);
  StepReport solve(const Solve& solve);
  /// Moves it back.
  void unload();
  /// Turns every v into u. The next step then starts afresh.
  void settle();

  /// out = L in, at the nodes where `in` is 0.
  void couple(const Field& in, Field& out);

  [[nodiscard]] multigrid::Level& level() { return hierarchy_.finest(); }
  [[nodiscard]] const multigrid::Hierarchy& hierarchy() const { return hierarchy_; }

 private:
  /// What is kept of a field from step to step.
  struct Track {
    Field rhs;
    Field rates;
    std::optional<TimeStep> last;  ///< Empty while the field holds u.
    double rate_spacing = 0;       ///< The time between the last two rates; 0 while there is only one.
    double contraction = 0;        ///< Of the last cycle that followed another.
  };

  void advance_to(const TimeStep& step, Track& track, Field& v, double* bound) const;
  void renew_rhs(const Field& plain, const Field* source);

  Stage& stage_;
  Fields& fields_;
  Diffusion diffusion_;
  double step_tolerance_;
  multigrid::Hierarchy hierarchy_;
  std::optional<LaggedTerms> lagged_;
  std::vector<Track> tracks_;
  TimeStep step_;
  int loaded_ = 0;
};

}  // namespace wicker::pde
