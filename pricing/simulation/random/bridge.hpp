#pragma once

#include <span>
#include <vector>

#include "pricing/simulation/random/sobol.hpp"

namespace wicker::pricing::simulation {

/// Independent Brownian motions, step by step. The first Sobol dimensions give their whole change, and later
/// ones split it into ever shorter parts. That is done depth first, so only a stack of the parts to come is
/// stored.
class Bridge {
 public:
  /// `clock` increases from 0, and its steps are those of a coarser clock halved `halvings` times. Bridges
  /// that differ only in their halvings give the same paths.
  Bridge(std::span<const double> clock, int halvings, std::size_t motions);

  [[nodiscard]] std::size_t stack_rows() const { return depth_ * motions_; }
  /// The change of each motion over a step. Ask for the steps in order, with the same stack.
  [[nodiscard]] const Row* changes(std::size_t step, Block block, Rows& stack) const;

 private:
  /// Parts the change on top of the stack into two, of which the earlier goes on top.
  struct Parting {
    std::size_t order = 0;  ///< Of importance, which decides its Sobol dimensions.
    std::size_t top = 0;
    double share = 0;
    double deviation = 0;
  };

  struct Step {
    std::vector<Parting> partings;
    std::size_t top = 0;
  };

  std::size_t motions_;
  double whole_deviation_;
  std::size_t depth_ = 1;
  std::vector<Step> steps_;
  Sobol sobol_;
};

}  // namespace wicker::pricing::simulation
