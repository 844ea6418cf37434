// When a combination should start again from a better first grid, and not go on.
#pragma once

#include <optional>
#include <span>

#include "pde/combination/scouting.hpp"

namespace wicker::pde {

class Restarts {
 public:
  /// Where a combination has got to.
  struct State {
    const Combined& result;
    std::span<const Candidate> candidates;
    double floor;  ///< The error of iteration and round-off.
    double cost;
  };

  /// `directions` must outlive it.
  Restarts(const Directions& directions, Effort effort, double max_bytes);

  /// Call for each grid whose surplus is near the target, or above it.
  void note_large_surplus(const GridIndex& index);
  /// Call after each batch that leaves the value short of its target. Empty to go on.
  [[nodiscard]] std::optional<Effort> greater_effort(const State& state);

 private:
  [[nodiscard]] bool has_stalled(const State& state) const;
  [[nodiscard]] bool is_too_sparse(const State& state) const;

  const Directions& directions_;
  Effort effort_;
  double max_bytes_;
  GridIndex envelope_;       ///< The highest level of each smooth axis that has had a large surplus.
  double mark_ = INFINITY;   ///< The estimate when it last fell clearly,
  double cost_at_mark_ = 0;  ///< and the work done until then.
};

}  // namespace wicker::pde
