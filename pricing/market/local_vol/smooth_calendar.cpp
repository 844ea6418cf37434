#include "pricing/market/local_vol/smooth_calendar.hpp"

#include <algorithm>

namespace wicker::pricing {

SmoothCalendar::SmoothCalendar(const TermStructure& clock, double horizon) : knots_(1) {
  std::vector<double> times = bends(clock, horizon);
  times.push_back(horizon);
  for (const double years : times) {
    const double theta = clock.total(years);
    if (theta > knots_.back().theta * (1 + 1e-12)) {
      knots_.push_back({theta, years});
    } else if (knots_.size() > 1) {
      knots_.back().years = years;  // The clock stood still.
    }
  }
  if (knots_.size() == 1) return;

  const auto width = [&](std::size_t n) { return knots_[n + 1].theta - knots_[n].theta; };
  const auto secant = [&](std::size_t n) { return (knots_[n + 1].years - knots_[n].years) / width(n); };
  const std::size_t last = knots_.size() - 1;
  knots_[0].slope = secant(0);
  knots_[last].slope = secant(last - 1);
  for (std::size_t n = 1; n < last; ++n) {
    // Fritsch and Butland's weighted harmonic mean, which keeps each cubic monotone.
    const double before = width(n - 1) + 2 * width(n);
    const double after = 2 * width(n - 1) + width(n);
    knots_[n].slope = (before + after) / (before / secant(n - 1) + after / secant(n));
  }
}

SmoothCalendar::Reading SmoothCalendar::at(double theta) const {
  const auto next = std::ranges::upper_bound(knots_.begin() + 1, knots_.end(), theta, {}, &Knot::theta);
  const Knot& start = next[-1];
  const double past = theta - start.theta;
  if (next == knots_.end()) return {start.years + past * start.slope, start.slope};
  const double width = next->theta - start.theta;
  const double secant = (next->years - start.years) / width;
  const double square = 3 * secant - 2 * start.slope - next->slope;
  const double cube = start.slope + next->slope - 2 * secant;
  const double u = past / width;
  return {start.years + past * (start.slope + u * (square + u * cube)),
          start.slope + u * (2 * square + 3 * u * cube)};
}

}  // namespace wicker::pricing
