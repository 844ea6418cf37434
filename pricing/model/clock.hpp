#pragma once

#include <span>
#include <vector>

#include "pricing/model/decorrelation.hpp"
#include "pricing/model/market.hpp"

namespace wicker::pricing {

/// Maps calendar time to the heat equation's time, which runs from 0 to 1, and knows how the factors'
/// covariance builds up along it. With flat vols, or when only maturity matters, the map is linear and the
/// covariance is the identity times the time.
class Clock {
 public:
  Clock(const Market& market, const Factors& factors, bool only_maturity_matters);

  [[nodiscard]] bool is_uniform() const { return covariances_.empty(); }
  [[nodiscard]] double years_at(double time) const;
  [[nodiscard]] double time_at(double years) const;
  /// Writes the covariance of some factors from time 0 to `time`, row by row. Not for a uniform clock.
  void covariance_at(std::span<const int> factors, double time, std::span<double> out) const;

 private:
  std::vector<double> years_;
  std::vector<double> times_;
  std::vector<Eigen::MatrixXd> covariances_;  ///< Up to each of the times.
};

}  // namespace wicker::pricing
