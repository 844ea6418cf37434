#pragma once

#include <vector>

#include "pricing/trade/term_structure.hpp"

namespace wicker::pricing {

/// Time as a function of a piecewise linear clock, with the corners rounded: a monotone cubic that is exact
/// at the clock's bends and at the horizon, and everywhere for a clock that has no bend.
class SmoothCalendar {
 public:
  struct Reading {
    double years = 0;
    double by_clock = 0;
  };

  SmoothCalendar(const TermStructure& clock, double horizon);

  [[nodiscard]] Reading at(double theta) const;

 private:
  struct Knot {
    double theta = 0;
    double years = 0;
    double slope = 0;
  };

  std::vector<Knot> knots_;
};

}  // namespace wicker::pricing
