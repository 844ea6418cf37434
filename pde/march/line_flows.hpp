// While nothing but heat flow acts, independent axes do not feel each other. The march over such a period is
// then a product of one matrix per axis: the march, on a line, of a unit value at each node.
#pragma once

#include <list>
#include <vector>

#include "pde/events/axis_map.hpp"

namespace wicker::pde {

/// Those matrices, for a grid whose axes all have the same nodes.
class LineFlows {
 public:
  /// The most that are kept. Each takes the memory of two functions on a square grid.
  static constexpr std::size_t most_kept = 6;

  /// `transposed` ones move masses forwards in time.
  LineFlows(Stage& stage, bool transposed);

  /// Leaves out the fields that the period's wall holds.
  void cross(const Period& period, Fields& fields);
  /// The masses at the nodes that a unit mass at the origin turns into, over a variance of 1.
  [[nodiscard]] std::vector<double> masses();

 private:
  struct Flow {
    double variance;  ///< In the units of the nodes.
    Field columns;
    AxisMap map;
  };

  [[nodiscard]] const Flow& kept(double variance);
  [[nodiscard]] const Flow* find(double variance) const;
  [[nodiscard]] Flow flow_over(double variance) const;
  [[nodiscard]] Field one_step(double variance) const;
  [[nodiscard]] Field squared(const Flow& flow) const;

  Stage& stage_;
  bool transposed_;
  multigrid::Axis axis_;
  multigrid::Layout square_;
  double negligible_;
  std::list<Flow> kept_;  ///< The latest first.
};

}  // namespace wicker::pde
