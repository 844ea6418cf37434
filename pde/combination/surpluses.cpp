#include "pde/combination/surpluses.hpp"

#include <array>
#include <utility>

namespace wicker::pde {
namespace {

// The weights of a level and the two below it. Above its first level, the direction of time stands for
// Richardson's (4 V_l - V_(l-1)) / 3.
std::array<double, 3> difference_weights(Direction::Kind kind, int level) {
  if (kind != Direction::Kind::time) return {1, -1, 0};
  if (level == 1) return {4.0 / 3, -4.0 / 3, 0};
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

void Surpluses::add_differences(GridIndex& index, std::size_t direction, double weight,
                                std::vector<double>& surplus) {
  while (direction < index.size() && index[direction] == 0) ++direction;
  if (direction == index.size()) {
    SolvedGrid& grid = grids_.at(index);
    grid.coefficient += weight;
    for (std::size_t n = 0; n < surplus.size(); ++n) surplus[n] += weight * grid.outcome.values[n];
    return;
  }
  const char8_t level = index[direction];
  for (const double factor : difference_weights(directions_[direction].kind, level)) {
    if (factor != 0) add_differences(index, direction + 1, weight * factor, surplus);
    --index[direction];
  }
  index[direction] = level;
}

}  // namespace wicker::pde
