#pragma once

#include <span>
#include <vector>

#include "pricing/simulation/paths/dynamics.hpp"

namespace wicker::pricing::simulation {

/// Reads the underlying U off the factors. The legs of a geometric basket have weight 1, and its weights are
/// their powers.
class Observer {
 public:
  explicit Observer(const CheckedTrade& trade);

  void observe(std::span<const Leg> legs, const Rows& factors, Row& underlying);
  /// Also gives the derivative of U by each factor.
  void observe(std::span<const Leg> legs, const Rows& factors, Row& underlying, Rows& exposures);

 private:
  /// k(y), in a row that lasts until the next call.
  [[nodiscard]] const Row& log_return(const Leg& leg, const Row& factor);
  void evaluate_legs(std::span<const Leg> legs, const Rows& factors);
  /// U from `values_`.
  void combine(Row& underlying);
  /// The largest of direction x leg, times direction.
  void extreme(double direction, std::span<const Leg> legs, const Rows& factors, Row& underlying);

  Payoff payoff_;
  std::vector<double>
      weights_;  ///< Of the legs in a sum, of their logs in a product, or else of their ranks.
  Rows values_;  ///< Of the legs.
  Row spare_{};
};

}  // namespace wicker::pricing::simulation
