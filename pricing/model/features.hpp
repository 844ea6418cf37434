// What the market adds to the features that a grid must resolve.
#pragma once

#include <vector>

#include "pricing/model/legs.hpp"

namespace wicker::pricing {

/// The pillars before maturity without which some curve would stray from its chords by more than `accuracy`,
/// in its effect on the logarithm of U or of the discount factor (Douglas and Peucker).
[[nodiscard]] std::vector<double> pillars_that_matter(const CheckedTrade& trade, const Legs& legs,
                                                      double accuracy);

/// For each of some years: how far since the one before a forward has strayed from its mean growth, in
/// standard deviations to maturity. A boundary crosses that distance, however short the time.
[[nodiscard]] std::vector<double> surges_of_carry(const CheckedTrade& trade, const Legs& legs,
                                                  std::span<const double> years);

/// U today, seen from the levels that it may meet soon.
class Surroundings {
 public:
  Surroundings(const CheckedTrade& trade, const Legs& legs);

  [[nodiscard]] double underlying() const { return underlying_; }
  /// To a level, in standard deviations of U to maturity at today's vols.
  [[nodiscard]] double distance_to(double level) const;
  /// How many of those the drift alone moves U by maturity.
  [[nodiscard]] double drift() const { return drift_; }

 private:
  double underlying_ = 0;
  double deviation_ = 0;
  double drift_ = 0;
};

}  // namespace wicker::pricing
