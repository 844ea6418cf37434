#pragma once

#include <memory>

#include "pde/problem.hpp"
#include "pricing/model/clock.hpp"
#include "pricing/model/underlying.hpp"

namespace wicker::pricing {

/// A trade as a stopping problem for the heat equation. Leg i is its forward times
/// exp(A_i . X - variance / 2), and all market data sits in the reward g, the discounted payoff.
struct Model {
  Model(CheckedTrade checked, int order);

  [[nodiscard]] Eigen::Index axes() const { return factors.loadings.cols(); }
  /// What exercise pays today; 0 if it is not allowed.
  [[nodiscard]] double exercise_value() const;
  /// Whether a price of this trade says that exercise is best today.
  [[nodiscard]] bool is_exercised_today(double price) const;
  /// g at a time if every leg stands at its forward. `legs` receives its derivatives with respect to their
  /// logs.
  double forward_reward(double years, Eigen::VectorXd& legs) const;
  /// The size of the underlying, on which the tolerance's floor rests.
  [[nodiscard]] double scale() const;

  CheckedTrade trade;
  Market market;
  Underlying underlying;
  double sign;  ///< 1 for a call, -1 for a put.
  Factors factors;
  Eigen::VectorXd legs_at_kink;  ///< For a sum: the legs where the rotation was chosen.
  std::shared_ptr<const Clock> clock;
  pde::Problem problem;  ///< Has no axes when nothing is random.

 private:
  void pose_problem(int order);
};

}  // namespace wicker::pricing
