// The multigrid keeps v above the obstacle by itself. This is what surrounds that: posing the obstacle,
// reading the free boundary from the solution, and absorbing the adjoint's mass there.
#pragma once

#include <complex>

#include "pde/events/ridge.hpp"
#include "pde/events/wall.hpp"

namespace wicker::pde {

/// What the transpose of one step needs.
struct ObstacleRecord {
  std::vector<bool> binds;
  /// They move the boundary from the last bound node to where the solution shows it to be.
  std::vector<Spring> springs;
};

/// What the solution shows of the free boundary, which sits on nodes.
struct FreeBoundary {
  double noise = 0;  ///< The error that this may leave in the value.
  /// When the obstacle starts, in x: from the origin to the boundary, and negative if the obstacle binds
  /// there. Its size is capped at two of the last period's standard deviations.
  double distance = 0;
};

/// The obstacle of the stage's timeline, step by step.
class ObstacleAction {
 public:
  ObstacleAction(Stage& stage, Stepper& stepper);

  /// Call before the field is loaded. The ties of its ridges last until the next call.
  std::span<const Tie> pose(const TimeStep& step);
  /// After the solve. `walled` says that the level has pins too. `record` may be null.
  void inspect(const TimeStep& step, bool walled, ObstacleRecord* record);
  [[nodiscard]] FreeBoundary boundary() const;

  /// For the transpose: adds to the stiffness of the level.
  void stiffen(const ObstacleRecord& record);
  /// Given the rate at which the loaded mass was absorbed, books what the obstacle pays.
  void release(const TimeStep& step, const ObstacleRecord& record, const Field& absorbed, Findings& findings);

 private:
  /// Where the free boundary crosses a line of the grid.
  struct Crossing {
    double position;           ///< In the units of the nodes.
    double phase;              ///< In cells from a node.
    double cell;               ///< The mesh width there.
    double second_difference;  ///< Of u less the obstacle, wherever between the nodes the crossing is.
  };

  [[nodiscard]] bool binds(std::ptrdiff_t at) const;
  /// How many cells beyond the first free node the boundary is, given the offsets of the first two.
  [[nodiscard]] double cells_to_boundary(std::ptrdiff_t first, std::ptrdiff_t second) const;
  [[nodiscard]] std::optional<Crossing> nearest_crossing(int axis, double theta) const;
  void measure_noise(const TimeStep& step);
  void measure_origin(const TimeStep& step);
  void record_springs(ObstacleRecord& record) const;

  Stage& stage_;
  Stepper& stepper_;
  const Obstacle& obstacle_;
  std::vector<Tie> ties_;
  bool walled_ = false;
  double steady_noise_ = 0;
  std::complex<double>
      coherent_noise_;  ///< The same sum, with each term turned by the phase of its crossing.
  double sudden_noise_ = 0;
  double last_kink_ = 1;  ///< The time of the last date that the march has passed.
  double distance_ = 0;
};

}  // namespace wicker::pde
