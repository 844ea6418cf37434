// The sparse-grid combination technique. A grid is named by its level in every direction. Its surplus is the
// mixed difference of the values over the directions that it has taken, and the surpluses of any downward
// closed set of grids sum to a value that is as good as all of them together.
#pragma once

#include <map>
#include <vector>

#include "pde/combination/combination.hpp"
#include "pde/combination/directions.hpp"

namespace wicker::pde {

class Surpluses {
 public:
  explicit Surpluses(const Directions& directions) : directions_(directions) {}

  /// Whether every grid one level lower is in the set.
  [[nodiscard]] bool admits(const GridIndex& index) const;
  /// Adds a grid that is admitted, and returns its surplus.
  std::vector<double> add(const GridIndex& index, GridTask task, GridOutcome outcome);

  [[nodiscard]] const std::vector<double>& sum() const { return sum_; }
  [[nodiscard]] const std::map<GridIndex, SolvedGrid>& grids() const { return grids_; }

 private:
  void add_differences(GridIndex& index, std::size_t direction, double weight, std::vector<double>& surplus);

  const Directions& directions_;
  std::map<GridIndex, SolvedGrid> grids_;
  std::vector<double> sum_;
};

}  // namespace wicker::pde
