#pragma once

#include <span>
#include <vector>

#include "pde/events/stage.hpp"

namespace wicker::pde {

/// A square matrix that acts along one axis of a grid function. It keeps only the band that is not 0.
class AxisMap {
 public:
  struct Entry {
    int to;
    int from;
    double weight;
  };

  /// As many rows as a pair of the widest vectors has doubles: the even ones, then the odd ones.
  struct Panel {
    static constexpr std::ptrdiff_t rows = std::ptrdiff_t{2} * multigrid::max_lanes;

    int first = 0;  ///< Its columns are first, ..., last - 1.
    int last = 0;
    std::ptrdiff_t start = 0;  ///< Of its first column among the weights.
  };

  AxisMap(int size, std::span<const Entry> entries);
  /// From a function on a square grid, whose lines are the columns. Ends of a panel with no entry above
  /// `negligible` are left out.
  AxisMap(const multigrid::Layout& square, const Field& columns, double negligible);

  /// `in` and `out` must differ.
  void apply(const multigrid::Layout& layout, int axis, const Field& in, Field& out, int threads,
             multigrid::InstructionSet set = multigrid::best_instruction_set()) const;
  void apply(Stage& stage, int axis, Field& field) const;

 private:
  void allocate();

  std::vector<Panel> panels_;
  Field weights_;
};

}  // namespace wicker::pde
