#include "pde/march/time_steps.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "pde/events/smoothing.hpp"

namespace wicker::pde {
namespace {

// A stretch of linear heat flow that starts, going backwards, from a kink. It takes m half steps of implicit
// Euler, which damp the kink (Rannacher), and k of Crank-Nicolson. Euler's steps are of first order, so the
// others' weight is shifted from 1/2, by O(dt), until that error cancels: (1 - a z)^k / (1 + b z)^(m + k)
// follows exp(-z) to second order when k a^2 = (m + k) b^2. Three solves between two dates then do the work
// of some ten.
void add_linear_period(std::vector<TimeStep>& steps, const Period& period, double whole_steps) {
  const int m = whole_steps < 4 ? 1 : (whole_steps < 6 ? 2 : 4);
  const int k = static_cast<int>(whole_steps - m / 2.0);
  const double b = 1 / (m + k + std::sqrt(1.0 * k * (m + k)));
  const double length = (1 - m * b) / k;
  const auto time = [&](int n) {
    return n < m + k ? std::lerp(period.from, period.to, n < m ? n * b : m * b + (n - m) * length)
                     : period.to;
  };
  for (int n = 0; n < m + k; ++n) {
    steps.push_back({.from = time(n),
                     .to = time(n + 1),
                     .theta = n < m ? 1 : b / length,
                     .period = &period,
                     .continues = n < m && n % 2 == 1});
  }
}

/// Replaces the last step by parts, each given as the share at which it ends and its theta.
void split_last(std::vector<TimeStep>& steps, std::initializer_list<std::pair<double, double>> parts) {
  const TimeStep whole = steps.back();
  steps.pop_back();
  double from = whole.from;
  for (const auto& [share, theta] : parts) {
    const double to = std::lerp(whole.from, whole.to, share);
    steps.push_back({from, to, theta, whole.period, whole.obstacle, from != whole.from || whole.continues});
    from = to;
  }
}

// Each length cancels another band of frequencies, and the Euler steps are short enough to cost no accuracy.
// The very last is not one of those, since only Crank-Nicolson can bring the nodes of a spreading axis
// together.
void damp_end(std::vector<TimeStep>& steps) {
  split_last(steps, {{0.5, 0.5}, {0.625, 1}, {0.75, 1}, {1, 0.5}});
}

// From a kink or a bend, a free boundary moves like the square root of the time that has passed, so steps
// graded as z^2 follow it evenly. What a kink or a zoom leaves between the nodes is damped at once. A
// smoothed kink dips below the obstacle, which would add value if it acted before heat flow has filled the
// dips.
void add_obstacle_period(std::vector<TimeStep>& steps, const Period& period, long pieces, double settling) {
  const std::size_t first = steps.size();
  const double grading = period.start == Period::Start::smooth ? 1 : 2;
  for (long n = 1; n <= pieces; ++n) {
    const double share = std::pow(static_cast<double>(n) / static_cast<double>(pieces), grading);
    const TimeStep step{steps.size() == first ? period.from : steps.back().to,
                        std::lerp(period.from, period.to, share), 0.5, &period};
    if (step.length() < 1e-15 && n < pieces) continue;
    steps.push_back(step);
    if (step.from != period.from) continue;
    if (period.start == Period::Start::kinked) split_last(steps, {{0.5, 1}, {1, 1}});
    if (period.start == Period::Start::smooth) split_last(steps, {{0.125, 1}, {0.25, 1}, {1, 0.5}});
  }
  const double settled = period.from - std::min(settling, (period.from - period.to) / 8);
  for (TimeStep& step : std::span(steps).subspan(first)) step.obstacle = step.to < settled;
}

/// The time in which heat flow spreads over the width of the smoothing.
double settling_time(const Problem& problem, const Grid& grid, const Period& period) {
  if (period.start != Period::Start::kinked) return 0;
  const double rise = problem.variance_at(0, period.from) - problem.variance_at(0, period.to);
  const double width = kink_smoothing(grid, period) * std::pow(grid.mesh_width(), 2);
  return width * problem.variance_at(0, period.zoom_time) * (period.from - period.to) / (rise + 1e-300);
}

}  // namespace

// What k steps leave of a kink at time t, over a period of length l, is about l^3 / (t^2.5 k^2) at the
// origin. Each period damps the ripples of the one before it in the march, so the one that ends at time 0
// needs most.
double steps_in(const Period& period, int steps) {
  const double length = period.from - period.to;
  if (!period.has_obstacle) {
    const bool ends_march = period.to == 0 && period.start == Period::Start::kinked;
    return std::max(std::round(steps * length / std::pow(period.from, 0.75)), ends_march ? 6.0 : 2.5);
  }
  const double share = period.start == Period::Start::smooth ? 0.3 * length / std::pow(period.from, 0.9)
                                                             : std::sqrt(length / std::sqrt(period.from));
  return std::max(std::round(steps * std::max(share, 1.0 / 12)), 1.0);
}

std::vector<TimeStep> time_steps(const Problem& problem, std::span<const Period> periods, const Grid& grid,
                                 int steps, int factor) {
  std::vector<TimeStep> result;
  double count = 3;
  for (const Period& period : periods) count += steps_in(period, steps) * factor + 2;
  result.reserve(static_cast<std::size_t>(count));
  for (const Period& period : periods) {
    if (period.has_obstacle) {
      add_obstacle_period(result, period, std::lround(steps_in(period, steps)) * factor,
                          settling_time(problem, grid, period));
    } else {
      add_linear_period(result, period, steps_in(period, steps) * factor);
    }
    if (period.to == 0 && problem.damped_end && (period.has_obstacle || period.has_wall)) damp_end(result);
  }
  return result;
}

// Smoothing needs heat flow to spread a kink over about a cell before the next event. Across four axes or
// more, the errors of sampling a sharp kink average out, and smoothing does more harm where kinks meet.
double kink_smoothing(const Grid& grid, const Period& period) {
  const bool smooths = grid.kinked_axes < 4 && grid.mesh_width() < std::sqrt(2.0) * period.spread;
  return smooths ? squared_kink_width(grid.kinked_axes) : 0;
}

}  // namespace wicker::pde
