// The chance that a path has stayed inside a wall between two stops. A Brownian bridge of variance v, whose
// ends are a and b from a level, crosses it with the chance exp(-2 a b / v).
#pragma once

#include <vector>

#include "pricing/simulation/paths/observer.hpp"
#include "pricing/simulation/random/loadings.hpp"

namespace wicker::pricing::simulation {

/// One level of a wall.
struct WallSide {
  double level = 0;
  double inwards = 0;  ///< 1 for the lower level, and -1 for the upper.
  /// U reaches the level as soon as any leg does. Each factor then has a bridge of its own, as if they were
  /// independent. Otherwise U has one, with its variance taken between the two stops.
  bool by_legs = false;
};

[[nodiscard]] std::vector<WallSide> sides_of(const CheckedTrade& trade, const pde::Timeline& timeline);

/// A moment at which the paths are looked at, and the way there from the one before.
struct Stop {
  pde::Moment moment{};
  std::vector<Move> moves{};  ///< Per asset. Empty if no time has passed: today, and across a jump.
  std::vector<Leg> legs{};    ///< Per asset. Empty if nothing is observed.
  /// Per side that goes by legs, and per asset: the factor at which the leg is at the level.
  std::vector<std::vector<double>> factors_at_wall{};
};

/// Follows a block of paths along one side of a wall.
class Crossing {
 public:
  Crossing(const CheckedTrade& trade, const Loadings& loadings, WallSide side, std::size_t index);

  /// Call it for every stop in turn, beginning with today's.
  [[nodiscard]] const Row& survival(const Stop& stop, const Rows& factors, Observer& observer);

 private:
  void cross_by_legs(const Stop& stop, const Rows& factors);
  void cross_as_one(const Stop& stop, const Rows& factors, Observer& observer);
  /// Of the gap over a step, from the mean of the exposures at its ends. Overwrites those at its start.
  void step_variance(const Stop& stop, Row& variance);

  const Loadings& loadings_;
  WallSide side_;
  std::size_t index_;
  bool in_logs_;  ///< The gap is that of log U, whose variance changes less.
  Rows gaps_;     ///< At the last stop: per leg, or one.
  Rows exposures_;
  Rows earlier_exposures_;
  Row gap_{};
  Row spare_{};
  Row survival_{};
};

}  // namespace wicker::pricing::simulation
