#include "pricing/model/clock.hpp"

#include <algorithm>
#include <cmath>

namespace wicker::pricing {
namespace {

struct Bracket {
  std::size_t upper;
  double share;  ///< Of the way from the knot before `upper` to it.
};

Bracket bracket(const std::vector<double>& knots, double x) {
  const std::size_t upper = std::upper_bound(knots.begin() + 1, knots.end() - 1, x) - knots.begin();
  return {upper, (x - knots[upper - 1]) / (knots[upper] - knots[upper - 1])};
}

double map_between(const std::vector<double>& from, const std::vector<double>& to, double x) {
  const auto [upper, share] = bracket(from, x);
  return std::lerp(to[upper - 1], to[upper], share);
}

}  // namespace

// The clock mostly follows axis 0's variance, so that steps go where prices move. A share of calendar time
// keeps it running where the vol is zero.
Clock::Clock(const Market& market, const Factors& factors, bool only_maturity_matters)
    : years_{0, market.knots.back()}, times_{0, 1} {
  const Eigen::Index count = factors.loadings.cols();
  if (market.has_flat_vols() || only_maturity_matters || count == 0) return;
  years_ = market.knots;
  times_ = {0};
  covariances_ = {Eigen::MatrixXd::Zero(count, count)};
  for (std::size_t knot = 1; knot < years_.size(); ++knot) {
    const Eigen::MatrixXd rate = market.covariance_rate(static_cast<Eigen::Index>(knot) - 1);
    Eigen::MatrixXd total = factors.duals * rate * factors.duals.transpose();
    total = covariances_.back() + (years_[knot] - years_[knot - 1]) * total;
    times_.push_back(std::lerp(total(0, 0), years_[knot] / years_.back(), 0.25));
    covariances_.push_back(std::move(total));
  }
  times_.back() = 1;
}

double Clock::years_at(double time) const { return map_between(times_, years_, time); }

double Clock::time_at(double years) const { return map_between(years_, times_, years); }

void Clock::covariance_at(std::span<const int> factors, double time, std::span<double> out) const {
  const auto [upper, share] = bracket(times_, time);
  auto entry = out.begin();
  for (const int k : factors) {
    for (const int l : factors) {
      *entry++ = std::lerp(covariances_[upper - 1](k, l), covariances_[upper](k, l), share);
    }
  }
}

}  // namespace wicker::pricing
