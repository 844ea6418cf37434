// The ways in which a grid can be refined, and what is known of how the error falls along each.
#pragma once

#include <vector>

#include "pde/grid_task.hpp"
#include "pde/problem.hpp"

namespace wicker::pde {

struct Rung {
  int cells = 0;
  int steps = 0;        ///< Only where space and time are refined together.
  int step_factor = 1;  ///< Only on the ladder of time.
  /// The error that remains on this rung is at least `keep` x the change from the rung below, and at least
  /// `decay` x the error that remained there. The second guards against a change that is small by accident.
  double keep = 0;
  double decay = 0;
  /// The most that `keep` is raised after a change that is large for the error that was thought to remain.
  double surprise = 2.5;
};

struct Ladder {
  enum class Kind {
    kinked,  ///< All the kinked axes together, and with an obstacle the time steps too.
    time,    ///< The time steps, with Richardson's extrapolation.
    smooth,  ///< One smooth axis, frozen on the first rung.
  };

  Kind kind = Kind::smooth;
  int axis = 0;  ///< Of a smooth ladder.
  std::vector<Rung> rungs;
};

struct Ladders {
  std::vector<Ladder> all;  ///< The kinked one first, and the smooth ones last.
  int steps = 0;            ///< Where time has a ladder of its own: the steps on its first rung.
};

/// The ladders that start from a grid.
[[nodiscard]] Ladders plan_ladders(const Problem& problem, const GridTask& first);

/// The cells on each kinked axis of the coarsest grid worth solving.
[[nodiscard]] int coarsest_cells(const Problem& problem, double tolerance);
/// The next grid along the kinked axes. `excess` is the error on this one, as a multiple of what is aimed at.
[[nodiscard]] int finer_cells(const Problem& problem, int cells, double excess);
[[nodiscard]] Rung kinked_rung(const Problem& problem, int cells, int cells_below);
/// The steps of the first rung of time, which any kinked rung of a problem without an obstacle takes.
[[nodiscard]] int first_steps(const Problem& problem, double tolerance);

/// The steps that suit a grid with this many cells on axis 0.
[[nodiscard]] int matching_steps(int cells);

/// The rung without its margins. Only the value's estimate is a bound; those of other outputs aim at their
/// size.
[[nodiscard]] Rung typical(Rung rung);

/// The error that remains on a rung, given the change from the one below and the error that remained there.
[[nodiscard]] double remaining_error(const Rung& rung, double change, double remained);

}  // namespace wicker::pde
