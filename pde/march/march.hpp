// One grid, backwards from time 1 and in the adjoint forwards from time 0: loops over periods, events and
// steps.
#pragma once

#include <optional>
#include <vector>

#include "pde/events/date_events.hpp"
#include "pde/events/obstacle.hpp"
#include "pde/grid_task.hpp"
#include "pde/march/origin.hpp"
#include "pde/march/stepper.hpp"

namespace wicker::pde {

struct MarchOptions {
  int threads = 1;
  bool for_adjoint = false;  ///< Records what the adjoint march needs, which takes memory.
  bool with_residuals = false;
  SolverChoice solver = SolverChoice::tuned;
  KeepGoing keep_going{};
};

class March {
 public:
  /// All the arguments but the task must outlive it.
  March(const Problem& problem, const Grid& grid, Observable& observable, const GridTask& task,
        const MarchOptions& options);

  /// From time 1 to 0. The outcome has one value; it is empty when the march was abandoned.
  [[nodiscard]] std::optional<GridOutcome> run();

  /// After a run: the value's derivative by x along one or two axes of the grid that do not spread.
  [[nodiscard]] double derivative(std::initializer_list<int> along);
  /// After a run with an obstacle: FreeBoundary::distance.
  [[nodiscard]] std::optional<double> boundary_distance() const { return boundary_distance_; }
  /// With `with_residuals`: after each cycle of the longest step.
  [[nodiscard]] const std::vector<double>& residuals() const { return residuals_; }
  [[nodiscard]] std::span<const TimeStep> steps() const { return steps_; }

  /// After a run that was `for_adjoint`: marches the transposed equations, and so finds the derivatives of
  /// the value by all that the observable shows. With an axis, the value's derivative along it takes the
  /// place of the value. The multigrid may leave the share `tolerance` of the mass. Returns false when
  /// abandoned.
  [[nodiscard]] bool run_adjoint(std::optional<int> axis, double tolerance, Findings& findings);

 private:
  struct StepRecord {
    ObstacleRecord obstacle;
    WallRecord wall;
  };
  class Forward;
  class Adjoint;

  [[nodiscard]] bool takes_lines(const Period& period) const {
    return !is_fixed_ && problem_.crosses_on_lines(period);
  }
  [[nodiscard]] bool sets_wall_apart(const Period& period) const {
    return !is_fixed_ && problem_.steps_only_held_fields(period);
  }
  /// Whether LineFlows cross a period. If it ends at the origin, lines need only give their masses.
  [[nodiscard]] bool flows(const Period& period) const {
    return (takes_lines(period) && period.to > 0) || sets_wall_apart(period);
  }
  [[nodiscard]] std::vector<TimeStep> plan_steps(const GridTask& task) const;
  [[nodiscard]] Origin origin() const { return {problem_, stage_.grid, steps_, line_masses_}; }
  [[nodiscard]] bool keep_going() const { return !options_.keep_going || options_.keep_going(); }

  const Problem& problem_;
  const MarchOptions& options_;
  double tolerance_;
  Stage stage_;
  bool is_fixed_;
  std::vector<TimeStep> steps_;
  /// Per axis that does not spread, if the first period is crossed on lines.
  Functional line_masses_;
  Field value_;  ///< The sum of the fields with their weights, where the march ends.
  std::optional<double> boundary_distance_;
  std::vector<double> residuals_;
  std::vector<EventRecord> event_records_;  ///< In the order of the march.
  std::vector<StepRecord> step_records_;    ///< One per step, if there is an obstacle or a wall.
};

/// The memory that a march needs, with or without its adjoint.
[[nodiscard]] double march_bytes(const Problem& problem, const GridTask& task, bool for_adjoint);

/// About how many implicit steps, of all fields together, a march takes.
[[nodiscard]] double march_passes(const Problem& problem, int steps, int factor);

}  // namespace wicker::pde
