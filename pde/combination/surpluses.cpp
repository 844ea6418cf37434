#include "pde/combination/surpluses.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "multigrid/grid/stencil.hpp"
#include "pde/grid.hpp"

namespace wicker::pde {
namespace {

// The weights of a rung and the two below it. Above its first rung, the ladder of time stands for
// Richardson's (4 V_l - V_(l-1)) / 3.
std::array<double, 3> difference_weights(Ladder::Kind kind, int rung) {
  if (kind != Ladder::Kind::time) return {1, -1, 0};
  if (rung == 1) return {4.0 / 3, -4.0 / 3, 0};
  return {4.0 / 3, -5.0 / 3, 1.0 / 3};
}

}  // namespace

bool Surpluses::admits(const GridIndex& index) const {
  for (std::size_t j = 0; j < index.size(); ++j) {
    if (index[j] > 0 && !grids_.contains(moved(index, j, -1))) return false;
  }
  return true;
}

std::vector<double> Surpluses::add(const GridIndex& index, GridTask task, GridOutcome outcome) {
  std::vector<double> surplus(outcome.values.size());
  sum_.resize(surplus.size());
  grids_.emplace(index, SolvedGrid{std::move(task), std::move(outcome)});
  GridIndex corner = index;
  add_differences(corner, 0, 1, surplus);
  for (std::size_t n = 0; n < surplus.size(); ++n) sum_[n] += surplus[n];
  return surplus;
}

void Surpluses::add_differences(GridIndex& index, std::size_t ladder, double weight,
                                std::vector<double>& surplus) {
  while (ladder < index.size() && index[ladder] == 0) ++ladder;
  if (ladder == index.size()) {
    SolvedGrid& grid = grids_.at(index);
    grid.coefficient += weight;
    for (std::size_t n = 0; n < surplus.size(); ++n) surplus[n] += weight * grid.outcome.values[n];
    return;
  }
  const char8_t rung = index[ladder];
  for (const double factor : difference_weights(ladders_.all[ladder].kind, rung)) {
    if (factor != 0) add_differences(index, ladder + 1, weight * factor, surplus);
    --index[ladder];
  }
  index[ladder] = rung;
}

bool is_on_ladders(const Problem& problem, const Ladders& ladders, const GridIndex& index) {
  int axes = problem.kinked_axes();
  int neighbours = 0;
  for (std::size_t j = 0; j < index.size(); ++j) {
    const Ladder& ladder = ladders.all[j];
    if (index[j] >= ladder.rungs.size()) return false;
    if (index[j] == 0 || ladder.kind != Ladder::Kind::smooth) continue;
    ++axes;
    const int cells = ladder.rungs[index[j]].cells;
    neighbours += is_polynomial(problem, ladder.axis, cells) ? cells : problem.order;
  }
  return axes <= multigrid::max_axes && neighbours <= multigrid::max_far_neighbours;
}

bool has_long_axis(const Problem& problem, const Ladders& ladders, const GridIndex& index) {
  for (std::size_t j = 0; j < index.size(); ++j) {
    const Ladder& ladder = ladders.all[j];
    if (ladder.kind == Ladder::Kind::smooth &&
        !is_polynomial(problem, ladder.axis, ladder.rungs[index[j]].cells))
      return true;
  }
  return false;
}

GridTask task_of(const Problem& problem, const Ladders& ladders, const GridIndex& index) {
  const Rung& kinked = ladders.all[0].rungs[index[0]];
  GridTask task{.cells = std::vector<int>(problem.axes.size()),
                .steps = std::max(ladders.steps, kinked.steps)};
  std::fill_n(task.cells.begin(), problem.kinked_axes(), kinked.cells);
  for (std::size_t j = 1; j < index.size(); ++j) {
    const Ladder& ladder = ladders.all[j];
    const Rung& rung = ladder.rungs[index[j]];
    if (ladder.kind == Ladder::Kind::time) {
      task.step_factor = rung.step_factor;
    } else {
      task.cells[ladder.axis] = rung.cells;
    }
  }
  // Spreading nodes are stepped exactly, so finite differences need more steps to compare with them.
  if (!problem.schedule.window && has_long_axis(problem, ladders, index)) task.step_factor *= 4;
  return task;
}

}  // namespace wicker::pde
