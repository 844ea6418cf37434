// The sparse-grid combination technique. A grid is named by its rung on every ladder. Its surplus is the
// mixed difference of the values over the ladders that it has climbed, and the surpluses of any downward
// closed set of grids sum to a value that is as good as all of them together.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "pde/combination/combination.hpp"
#include "pde/combination/ladder.hpp"

namespace wicker::pde {

/// One rung per ladder. A string keeps a short one off the heap.
using GridIndex = std::u8string;

[[nodiscard]] inline GridIndex moved(GridIndex index, std::size_t ladder, int rungs) {
  index[ladder] = static_cast<char8_t>(index[ladder] + rungs);
  return index;
}

class Surpluses {
 public:
  explicit Surpluses(const Ladders& ladders) : ladders_(ladders) {}

  /// Whether every grid one rung lower is in the set.
  [[nodiscard]] bool admits(const GridIndex& index) const;
  /// Adds a grid that is admitted, and returns its surplus.
  std::vector<double> add(const GridIndex& index, GridTask task, GridOutcome outcome);

  [[nodiscard]] const std::vector<double>& sum() const { return sum_; }
  [[nodiscard]] const std::map<GridIndex, SolvedGrid>& grids() const { return grids_; }

 private:
  void add_differences(GridIndex& index, std::size_t ladder, double weight, std::vector<double>& surplus);

  const Ladders& ladders_;
  std::map<GridIndex, SolvedGrid> grids_;
  std::vector<double> sum_;
};

/// Whether an index names a grid: no ladder has ended, and there are not too many axes.
[[nodiscard]] bool is_on_ladders(const Problem& problem, const Ladders& ladders, const GridIndex& index);

/// Whether a smooth axis has finite differences.
[[nodiscard]] bool has_long_axis(const Problem& problem, const Ladders& ladders, const GridIndex& index);

/// The march behind an index, without its iteration tolerance.
[[nodiscard]] GridTask task_of(const Problem& problem, const Ladders& ladders, const GridIndex& index);

}  // namespace wicker::pde
