// Truths for the tests of smiles, which share no code with the library.
#pragma once

#include <vector>

#include <wicker/surface.hpp>

#include "pricing/market/smile.hpp"

namespace wicker::pricing {

/// Black's undiscounted put on a forward of 1, at the strike exp(k) and the total variance w.
double black_put(double k, double w);

/// The formula of the manual.
double ssvi_variance(const Ssvi& given, double k, double theta);

/// Quotes by moneyness from an SSVI surface with a flat vol at the money, in the market of put_under(). Those
/// more than three standard deviations below the forward, or two above it, are holes.
VolQuotes quotes_from(const Ssvi& given, const std::vector<double>& times,
                      const std::vector<double>& moneyness);

/// A put on one asset at 100, with a rate of 3% and a yield of 1%.
Trade put_under(const Curve& vols, double maturity);
Asset asset_under(const Curve& vols, double maturity);

/// The law of k = ln M at one time, from the forward equation for the factor y of Lamperti's tables.
class FactorLaw {
 public:
  FactorLaw(const Asset& asset, double years, int table_points);

  /// The mean of (exp(k) - M)^+.
  [[nodiscard]] double put(double k) const;
  [[nodiscard]] double mean_of_factor() const;  ///< In standard deviations.

 private:
  double deviation_;
  LampertiTable table_;
  std::vector<double> density_;  ///< Of y / deviation.
};

}  // namespace wicker::pricing
