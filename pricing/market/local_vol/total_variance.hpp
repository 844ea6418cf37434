// Dupire's formula, in the log-moneyness k = ln(K / forward) and the clock theta.
#pragma once

namespace wicker::pricing {

/// The total implied variance w = vol^2 x time at one point, with its derivatives.
struct TotalVariance {
  double value = 0;
  double by_k = 0;
  double by_kk = 0;
  double by_clock = 0;  ///< Negative where a calendar spread has a negative price.
};

/// Durrleman's g: the density of k, over the normal density that has the same w. It is negative where a
/// butterfly has a negative price. The local variance per unit of the clock is by_clock / g.
inline double density_ratio(const TotalVariance& w, double k) {
  const double log_slope = w.by_k / w.value;
  const double lean = 1 - k * log_slope / 2;
  return lean * lean - w.by_k * (log_slope / 4 + w.by_k / 16) + w.by_kk / 2;
}

}  // namespace wicker::pricing
