#include "pde/combination/directions.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "multigrid/grid/stencil.hpp"
#include "pde/fitted.hpp"

namespace wicker::pde {
namespace {

constexpr int most_cells = 1 << 16;
constexpr int most_smooth_cells = 3072;
constexpr int most_step_factor = 4096;
constexpr double most_nodes = 1e11;

// Polynomials converge geometrically while u is analytic. Finite differences follow, whose doubling gains a
// factor of 4 where a boundary or a fold of a kink crosses the axis.
std::vector<Direction::Level> smooth_levels(const Regularity& regularity) {
  std::vector<Direction::Level> levels;
  for (int cells = regularity.can_freeze ? 0 : 2; cells <= most_smooth_cells;) {
    const double fall =
        fitted::smooth_fall * static_cast<double>(levels.size() + (regularity.can_freeze ? 0 : 2));
    levels.push_back({cells, cells <= regularity.polynomial_cells ? std::min(fall, 0.25) : 0.25});
    const bool doubles = !regularity.is_analytic || cells >= regularity.polynomial_cells;
    cells +=
        std::max(2, doubles ? cells : static_cast<int>(std::bit_floor(static_cast<unsigned>(cells))) / 2);
  }
  return levels;
}

/// The most cells that the rule of resolution may ask of the first grids.
double affordable_cells(int kinked_axes) { return std::min(std::pow(2e4, 1.0 / kinked_axes), 768.0); }

}  // namespace

Directions::Directions(const Regularity& regularity, GridTask first, Needs needs)
    : regularity_(regularity), first_(std::move(first)), needed_steps_(needs.steps) {
  int cells = first_.cells[0];
  all_.push_back({Direction::Kind::kinked, 0, {{cells, 0}}});
  while (cells < most_cells && std::pow(cells, regularity.kinked_axes) < most_nodes) {
    const int below = std::exchange(cells, finer_cells(regularity, cells, needs.excess));
    needs.excess *= std::pow(1.0 * below / cells, regularity.order);
    all_[0].levels.push_back({cells, kinked_fall(regularity, cells, below)});
  }
  if (regularity.time == Regularity::Time::extrapolates) {
    all_.push_back({Direction::Kind::time, 0, {}});
    for (int factor = first_.step_factor; factor <= most_step_factor; factor *= 2)
      all_[1].levels.push_back({factor, fitted::time_fall});
  }
  const std::vector<Direction::Level> levels = smooth_levels(regularity);
  for (int axis = regularity.kinked_axes; axis < regularity.axes; ++axis) {
    const auto start = std::ranges::find(levels, first_.cells[axis], &Direction::Level::size);
    all_.push_back({Direction::Kind::smooth, axis, {start, levels.end()}});
    // No level below tells how fast the changes fall.
    if (start != levels.begin()) all_.back().levels[1].fall = fitted::first_fall_on_full_grid;
  }
}

bool Directions::starts_frozen() const {
  return std::all_of(first_.cells.begin() + regularity_.kinked_axes, first_.cells.end(),
                     [](int cells) { return cells == 0; });
}

bool Directions::contains(const GridIndex& index) const {
  int axes = regularity_.kinked_axes;
  int neighbours = 0;
  for (std::size_t j = 0; j < index.size(); ++j) {
    if (index[j] >= all_[j].levels.size()) return false;
    const int cells = all_[j].levels[index[j]].size;
    if (!is_smooth(j) || cells == 0) continue;
    ++axes;
    neighbours += cells <= regularity_.polynomial_cells ? cells : 4;
  }
  const bool needs_stencil = regularity_.time != Regularity::Time::needs_no_steps;
  return axes <= multigrid::max_axes && (!needs_stencil || neighbours <= multigrid::max_far_neighbours);
}

bool Directions::has_differenced_axis(const GridIndex& index) const {
  for (std::size_t j = 0; j < index.size(); ++j) {
    if (is_smooth(j) && all_[j].levels[index[j]].size > regularity_.polynomial_cells) return true;
  }
  return false;
}

GridTask Directions::task(const GridIndex& index) const {
  const bool has_time = regularity_.time == Regularity::Time::extrapolates;
  GridTask task = kinked_task(regularity_, all_[0].levels[index[0]].size, first_.steps,
                              has_time ? all_[1].levels[index[1]].size : first_.step_factor);
  // On several kinked axes, more steps cost far less than the cells that they would otherwise follow.
  if (regularity_.kinked_axes > 1 && index[0] > 0 && needed_steps_ > task.steps) {
    task.steps = static_cast<int>(std::min(needed_steps_, 2.5 * task.steps));
    task.passes = regularity_.passes(task.steps, task.step_factor);
  }
  for (std::size_t j = 1; j < index.size(); ++j) {
    if (is_smooth(j)) task.cells[all_[j].axis] = all_[j].levels[index[j]].size;
  }
  return task;
}

GridTask kinked_task(const Regularity& regularity, int cells, int steps, int step_factor) {
  GridTask task{.cells = std::vector<int>(regularity.axes, regularity.can_freeze ? 0 : 2),
                .steps = regularity.time == Regularity::Time::follows_cells ? matching_steps(cells) : steps,
                .step_factor = step_factor};
  std::fill_n(task.cells.begin(), regularity.kinked_axes, cells);
  task.passes = regularity.passes(task.steps, task.step_factor);
  return task;
}

int coarsest_cells(const Regularity& regularity, double tolerance) {
  const int axes = regularity.kinked_axes;
  const double resolving = std::min(regularity.resolving_cells, affordable_cells(axes));
  if (axes > 1) {
    int cells = axes == 2 ? 16 : (axes == 3 ? 12 : 8);
    if (axes > 2 && regularity.passes(1, 1) < 1)
      cells = finer_cells(regularity, cells, INFINITY);  // One date is cheap.
    while (finer_cells(regularity, cells, INFINITY) < resolving)
      cells = finer_cells(regularity, cells, INFINITY);
    return cells;
  }
  const double typical =
      regularity.order <= 2 ? 32 * std::pow(1e-4 / tolerance, 0.4) : 16 * std::pow(1e-4 / tolerance, 0.2);
  return 8 * static_cast<int>(
                 std::max(std::clamp(std::round(typical / 8), 2.0, 32.0), std::ceil(resolving / 16)));
}

// Three kinked axes or more grow in small steps, so that a level costs a few times the one below. Two can
// afford steps of a half, and grids that are closer share much of their error. Lines of a multiple of 16
// cells fill their vectors and coarsen well.
int finer_cells(const Regularity& regularity, int cells, double excess) {
  if (regularity.kinked_axes > 3 && cells < 24) return cells + (cells < 12 ? 2 : 4);
  if (regularity.kinked_axes > 2) return cells % 3 == 0 ? cells * 4 / 3 : cells * 3 / 2;
  const double ratio =
      std::clamp(1.05 * std::pow(excess, 1 / regularity.order), 1.5, regularity.kinked_axes > 1 ? 1.5 : 2.0);
  const int unit = cells < 128 ? 16 : static_cast<int>(std::bit_floor(static_cast<unsigned>(cells))) / 4;
  return unit * static_cast<int>(std::ceil(cells * ratio / unit));
}

double kinked_fall(const Regularity& regularity, int cells, int cells_below) {
  const double order =
      cells >= regularity.resolving_cells ? regularity.order : std::min(regularity.order, 2.0);
  return std::pow(1.0 * cells_below / cells, order);
}

double kinked_fall_of(const Regularity& regularity, std::size_t group, double fall) {
  return group == 0 || regularity.is_analytic ? fall : std::sqrt(fall);
}

int first_steps(const Regularity& regularity, double tolerance) {
  if (regularity.kinked_axes > 1) return tolerance > 2e-5 ? 5 : 10;
  return tolerance > 5e-4 ? 6 : (tolerance > 3e-5 ? 10 : (tolerance > 3e-6 ? 20 : 40));
}

int matching_steps(int cells) { return static_cast<int>(std::lround(cells * 0.42)); }

// If errors fall by a factor r a level, r / (1 - r) of the last change remains. A change that is larger than
// the level below predicted shows the true r, down to half the order. One that is small by accident is
// outweighed by that prediction.
Tail tail_after(double fall, double change, Tail below, double safety) {
  const double predicted_change = (1 - fall) * below.at_assumed_order / safety;
  const double observed =
      predicted_change > 0 ? std::clamp(fall * change / predicted_change, fall, std::sqrt(fall)) : fall;
  const auto tail = [&](double ratio, double remained) {
    return std::max(safety * change * ratio / (1 - ratio), fitted::memory * fall * remained);
  };
  return {tail(observed, below.error), tail(fall, below.at_assumed_order)};
}

}  // namespace wicker::pde
