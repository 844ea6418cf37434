#include "multigrid/solver/automatic_cycle.hpp"

#include <algorithm>

namespace wicker::multigrid {

// Where one axis of several is halved level after level, the later levels are the least anisotropic and
// converge slowest. A second visit after every other halving squares their factors, and all of them still
// cost under 3 times the first.
void choose_visits(std::span<Level> levels, bool obstacle) {
  int halvings = 0;  // In a row, since the last level that visits twice.
  for (std::size_t depth = 0; depth + 1 < levels.size(); ++depth) {
    const int shrinkage = levels[depth].plan.shrinkage();
    halvings = shrinkage == 2 && levels[depth].layout().axes > 1 ? halvings + 1 : 0;
    const bool more_follow = levels[depth + 1].plan.shrinkage() == 2;
    const bool twice = shrinkage >= (obstacle ? 4 : 8) || (halvings == 2 && more_follow);
    levels[depth].cycle_index = twice ? 2 : 1;
    if (twice) halvings = 0;
  }
}

// The table's omega smooths best, but a cycle is held back by modes that are half smooth. They gain from the
// larger omega that the table has for a single sweep.
void choose_omegas(std::span<Level> levels) {
  for (Level& level : levels.first(levels.size() - 1)) {
    // An axis of one unknown couples nothing, which the table does not know.
    const bool flat = std::ranges::count(level.plan.axes, 1, &Axis::unknowns) > 0;
    if (!flat && std::ranges::max(level.plan.factors) == 2) level.omega = tabulated_omega(shape_of(level, 1));
  }
}

}  // namespace wicker::multigrid
