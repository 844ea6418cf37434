#pragma once

#include <span>
#include <vector>

#include "pricing/model/decorrelation.hpp"
#include "pricing/model/legs.hpp"

namespace wicker::pricing {

/// How the covariance of the factors builds up to the identity at maturity.
class FactorCovariance {
 public:
  FactorCovariance(const Legs& legs, const Factors& factors);

  /// Writes that of some factors, row by row.
  void at(std::span<const int> factors, double years, std::span<double> out) const;
  /// Whether any two factors are ever correlated.
  [[nodiscard]] bool turns() const;

 private:
  std::vector<double> knots_;
  std::vector<Eigen::MatrixXd> totals_;  ///< Up to each knot.
};

/// Maps calendar time to the heat equation's time, which runs from 0 to 1. The years that it is made from map
/// there and back exactly, so that a date is still on its side of a dividend.
class Clock {
 public:
  Clock() = default;
  /// `years` rise from 0 to maturity. `surges`, if any, add to the time that passes up to each. Without those
  /// and a covariance, the map is linear.
  Clock(std::vector<double> years, const FactorCovariance* covariance, std::span<const double> surges);

  [[nodiscard]] double years_at(double time) const;
  [[nodiscard]] double time_at(double years) const;
  /// The first of its years after 0.
  [[nodiscard]] double first_years() const { return years_[1]; }
  /// The same times, with all the years after 0 less by `age`, which is less than the first of them.
  [[nodiscard]] Clock aged(double age) const;

 private:
  std::vector<double> years_;
  std::vector<double> times_;
};

}  // namespace wicker::pricing
