#include "pricing/model/clock.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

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

FactorCovariance::FactorCovariance(const Legs& legs, const Factors& factors) : knots_(legs.knots()) {
  const Eigen::Index count = factors.loadings.cols();
  totals_.emplace_back(Eigen::MatrixXd::Zero(count, count));
  for (std::size_t knot = 1; knot < knots_.size(); ++knot) {
    const Eigen::MatrixXd rate = legs.covariance_rate(static_cast<Eigen::Index>(knot) - 1);
    Eigen::MatrixXd total = factors.duals * rate * factors.duals.transpose();
    total = totals_.back() + (knots_[knot] - knots_[knot - 1]) * total;
    totals_.push_back(std::move(total));
  }
}

void FactorCovariance::at(std::span<const int> factors, double years, std::span<double> out) const {
  const auto [upper, share] = bracket(knots_, years);
  auto entry = out.begin();
  for (const int k : factors) {
    for (const int l : factors) *entry++ = std::lerp(totals_[upper - 1](k, l), totals_[upper](k, l), share);
  }
}

bool FactorCovariance::turns() const {
  return std::ranges::any_of(totals_, [](Eigen::MatrixXd total) {
    total.diagonal().setZero();
    return total.cwiseAbs().maxCoeff() > 1e-9;
  });
}

// The clock mostly follows axis 0's variance, so that steps go where prices move. A share of calendar time
// keeps it running where the vol is zero.
Clock::Clock(std::vector<double> years, const FactorCovariance* covariance, std::span<const double> surges)
    : years_(std::move(years)) {
  constexpr int first_axis = 0;
  double extra = 0;
  for (const double date : years_) {
    extra += surges.empty() ? 0 : surges[times_.size()];
    double variance = date / years_.back();
    if (covariance != nullptr) covariance->at({&first_axis, 1}, date, {&variance, 1});
    times_.push_back(std::lerp(variance, date / years_.back(), 0.25) + extra);
  }
  for (double& time : times_) time /= 1 + extra;
  times_.back() = 1;
  // Round-off may have put two near dates at one time.
  for (std::size_t n = times_.size() - 1; n > 1; --n)
    times_[n - 1] = std::min(times_[n - 1], times_[n] * (1 - 1e-13));
}

double Clock::years_at(double time) const { return map_between(times_, years_, time); }

double Clock::time_at(double years) const { return map_between(years_, times_, years); }

Clock Clock::aged(double age) const {
  Clock clock = *this;
  for (double& date : std::span(clock.years_).subspan(1)) date -= age;
  return clock;
}

}  // namespace wicker::pricing
