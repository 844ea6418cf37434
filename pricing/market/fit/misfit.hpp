// How far a shape lies from the quotes, once the clock has been chosen to suit it.
#pragma once

#include <vector>

#include "pricing/market/fit/normal_equations.hpp"
#include "pricing/market/local_vol/spline_shape.hpp"
#include "pricing/trade/term_structure.hpp"

namespace wicker::pricing {

struct Quote {
  double k = 0;
  double vol = 0;  ///< Positive.

  bool operator==(const Quote&) const = default;
};

struct Expiry {
  double years = 0;
  std::vector<Quote> quotes{};  ///< Not empty.

  bool operator==(const Expiry&) const = default;
};

/// The clock with a pillar at each expiry that passes nearest to the quotes closest to the money, and never
/// runs slower than `least_rate`.
[[nodiscard]] TermStructure rough_clock(const std::vector<Expiry>& expiries, double least_rate);

/// Moves the pillars of `clock` to where they suit `shape` best, and returns the weighted mean square of the
/// relative errors in vol, in which outliers count linearly. Adds the linearised residuals to `equations`,
/// unless that is null, with the pillars eliminated.
double misfit(const std::vector<Expiry>& expiries, const SplineShape& shape, double least_rate,
              TermStructure& clock, NormalEquations* equations);

}  // namespace wicker::pricing
