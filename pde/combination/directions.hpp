// The directions in which a grid can be refined, their levels, and how the error falls along each.
#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "pde/combination/regularity.hpp"

namespace wicker::pde {

/// One level per direction. A string keeps a short one off the heap.
using GridIndex = std::u8string;

[[nodiscard]] inline GridIndex moved(GridIndex index, std::size_t direction, int levels) {
  index[direction] = static_cast<char8_t>(index[direction] + levels);
  return index;
}

struct Direction {
  enum class Kind {
    kinked,  ///< All the kinked axes together, and the steps if they follow the cells.
    time,    ///< The time steps, with Richardson's extrapolation.
    smooth,  ///< One smooth axis.
  };
  struct Level {
    int size = 0;     ///< The cells, or the factor on the steps.
    double fall = 0;  ///< The error on this level, as a share of that on the one below.
  };

  Kind kind = Kind::smooth;
  int axis = 0;  ///< Of a smooth direction.
  std::vector<Level> levels;
};

/// What the target is expected to ask of the grids beyond the first.
struct Needs {
  double excess = INFINITY;  ///< As for finer_cells.
  double steps = 0;          ///< Where they follow the cells.
};

/// The directions that start from a grid.
class Directions {
 public:
  /// `regularity` must outlive it.
  Directions(const Regularity& regularity, GridTask first, Needs needs = {});

  /// The kinked one first, and the smooth ones last.
  [[nodiscard]] const Direction& operator[](std::size_t j) const { return all_[j]; }
  [[nodiscard]] std::size_t size() const { return all_.size(); }
  [[nodiscard]] const Regularity& regularity() const { return regularity_; }
  [[nodiscard]] GridIndex first_index() const { return {GridIndex(all_.size(), 0)}; }
  [[nodiscard]] bool is_smooth(std::size_t j) const { return all_[j].kind == Direction::Kind::smooth; }

  /// Whether all smooth axes of the first grid are frozen.
  [[nodiscard]] bool starts_frozen() const;

  /// Whether an index names a grid: no direction has ended, and there are not too many axes.
  [[nodiscard]] bool contains(const GridIndex& index) const;
  /// Whether a smooth axis has finite differences.
  [[nodiscard]] bool has_differenced_axis(const GridIndex& index) const;
  /// The march behind an index, without its iteration tolerance.
  [[nodiscard]] GridTask task(const GridIndex& index) const;

 private:
  const Regularity& regularity_;
  GridTask first_;
  double needed_steps_;
  std::vector<Direction> all_;
};

/// The grid with these cells on the kinked axes, and the fewest on the others.
[[nodiscard]] GridTask kinked_task(const Regularity& regularity, int cells, int steps, int step_factor);
/// The cells on each kinked axis of the coarsest grid worth solving. The next one resolves every feature, if
/// that can be afforded.
[[nodiscard]] int coarsest_cells(const Regularity& regularity, double tolerance);
/// The next grid along the kinked axes. `excess` is the error on this one, as a multiple of what is aimed at.
[[nodiscard]] int finer_cells(const Regularity& regularity, int cells, double excess);
[[nodiscard]] double kinked_fall(const Regularity& regularity, int cells, int cells_below);
/// The same for a group of outputs. A derivative of the value loses an order at a boundary that sits among
/// nodes.
[[nodiscard]] double kinked_fall_of(const Regularity& regularity, std::size_t group, double fall);
/// The steps on the first level of time.
[[nodiscard]] int first_steps(const Regularity& regularity, double tolerance);
/// The steps that suit a grid with this many cells on axis 0.
[[nodiscard]] int matching_steps(int cells);

/// The error that remains beyond a level.
struct Tail {
  double error = 0;
  double at_assumed_order = 0;  ///< Against which the next change shows the true one.
};

/// The model of the estimate: the tail of a level, given the change from the level below, and the tail of
/// that, which is 0 if unknown.
[[nodiscard]] Tail tail_after(double fall, double change, Tail below, double safety);

}  // namespace wicker::pde
