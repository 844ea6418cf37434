#include "pricing/model/features.hpp"

#include <algorithm>
#include <cmath>

namespace wicker::pricing {
namespace {

struct WeightedCurve {
  const TermStructure* curve;
  double weight;
};

/// The index, between two others, of the time at which the curves are furthest from their chords, and how
/// far.
std::pair<std::size_t, double> furthest(std::span<const WeightedCurve> curves, std::span<const double> times,
                                        std::size_t first, std::size_t last) {
  std::vector<double> distances(last - first);
  for (const auto& [curve, weight] : curves) {
    const double start = curve->total(times[first]);
    const double slope = (curve->total(times[last]) - start) / (times[last] - times[first]);
    for (std::size_t n = first + 1; n < last; ++n)
      distances[n - first] +=
          weight * std::abs(curve->total(times[n]) - start - slope * (times[n] - times[first]));
  }
  const auto largest = std::ranges::max_element(distances);
  return {first + (largest - distances.begin()), *largest};
}

}  // namespace

std::vector<double> pillars_that_matter(const CheckedTrade& trade, const Legs& legs, double accuracy) {
  double size = 0;
  for (std::size_t i = 0; i < trade.assets.size(); ++i)
    size += std::abs(legs.holding(Eigen::Index(i)) * trade.assets[i].spot);
  std::vector<WeightedCurve> curves{{&legs.discounting(), 1}};
  for (std::size_t i = 0; i < trade.assets.size(); ++i) {
    const Asset& asset = trade.assets[i];
    double share =
        legs.underlying().is_smooth() ? std::abs(legs.holding(Eigen::Index(i)) * asset.spot) / size : 1;
    if (trade.payoff == Payoff::geometric) share = std::abs(asset.weight);
    curves.push_back({&legs.maps()[i].growth(), share});
    curves.push_back({&asset.variance, share});
  }
  std::vector<double> times;
  std::erase_if(curves, [&](const WeightedCurve& entry) {
    const std::vector<double> own = bends(*entry.curve, trade.maturity);
    times.insert(times.end(), own.begin(), own.end());
    return own.empty();
  });
  times.insert(times.end(), {0, trade.maturity});
  sort_distinct(times);

  std::vector<double> kept;
  for (std::vector<std::pair<std::size_t, std::size_t>> open{{0, times.size() - 1}}; !open.empty();) {
    const auto [first, last] = open.back();
    open.pop_back();
    const auto [at, distance] = furthest(curves, times, first, last);
    if (distance <= accuracy) continue;
    kept.push_back(times[at]);
    open.insert(open.end(), {{first, at}, {at, last}});
  }
  sort_distinct(kept);
  return kept;
}

std::vector<double> surges_of_carry(const CheckedTrade& trade, const Legs& legs,
                                    std::span<const double> years) {
  std::vector<double> surges(years.size());
  for (std::size_t i = 0; i < trade.assets.size(); ++i) {
    const TermStructure& growth = legs.maps()[i].growth();
    const double deviation = std::max(std::sqrt(trade.assets[i].variance.total(trade.maturity)), 0.01);
    const double mean = growth.total(trade.maturity) / trade.maturity;
    for (std::size_t n = 1; n < years.size(); ++n) {
      const double stray =
          growth.total(years[n]) - growth.total(years[n - 1]) - mean * (years[n] - years[n - 1]);
      surges[n] = std::max(surges[n], std::min(std::abs(stray) / deviation, 0.5));
    }
  }
  return surges;
}

// With ridges, any leg may take over, so the most volatile one counts.
Surroundings::Surroundings(const CheckedTrade& trade, const Legs& legs) {
  LegParts today;
  LegParts at_maturity;
  Eigen::VectorXd derivatives;
  const double forward = legs.forward_underlying({trade.maturity}, at_maturity, derivatives);
  underlying_ = legs.forward_underlying({}, today, derivatives);
  const Eigen::MatrixXd rate = legs.covariance_rate(0);
  const Eigen::VectorXd exposures = derivatives.cwiseProduct(today.forwards);
  const double variance = legs.underlying().is_smooth()
                              ? exposures.dot(rate * exposures)
                              : std::pow(underlying_, 2) * rate.diagonal().maxCoeff();
  deviation_ = std::sqrt(std::max(variance, 0.0) * trade.maturity) + 1e-300;
  const bool is_relative =
      forward * underlying_ > 0 && exposures.cwiseAbs().sum() < 2 * std::abs(underlying_);
  const double move = is_relative ? underlying_ * std::log(forward / underlying_) : forward - underlying_;
  drift_ = std::abs(move) / deviation_;
}

double Surroundings::distance_to(double level) const { return std::abs(level - underlying_) / deviation_; }

}  // namespace wicker::pricing
