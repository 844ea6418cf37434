#include "pde/march/time_steps.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "pde/events/date_events.hpp"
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

// A boundary that uncovers a node starts a ripple, which Crank-Nicolson alone would keep. That costs a wall
// half an order, and swamps the derivatives beside a free boundary. A pair of steps as in add_linear_period,
// with m = k = 1, damps it at twice the error for the work. Pairs also suit a drift, which changes from step
// to step.
void pair_last(std::vector<TimeStep>& steps) {
  constexpr double damped = 1 - std::numbers::sqrt2 / 2;
  split_last(steps, {{damped, 1}, {1, damped / (1 - damped)}});
}

bool takes_pairs(const Problem& problem, const Period& period) {
  return period.has_wall || problem.drifts || (period.has_obstacle && problem.damps_boundary);
}

// From a kink or a bend, a free boundary moves like the square root of the time that has passed, and so does
// the layer beside a wall that meets new values. Steps graded as z^2 follow both evenly.
void add_constrained_period(std::vector<TimeStep>& steps, const Problem& problem, const Period& period,
                            double whole_steps) {
  const bool in_pairs = takes_pairs(problem, period);
  const long pieces = std::lround(in_pairs ? whole_steps / 2 : whole_steps);
  const bool is_graded = period.has_obstacle
                             ? period.start != Period::Start::smooth
                             : period.has_wall && (period.from == 1 || period.start == Period::Start::bent);
  double from = period.from;
  for (long n = 1; n <= pieces; ++n) {
    const double share = std::pow(static_cast<double>(n) / static_cast<double>(pieces), is_graded ? 2 : 1);
    const double to = std::lerp(period.from, period.to, share);
    if (from - to < 1e-13 * from && n < pieces) continue;
    steps.push_back({from, to, 0.5, &period});
    const bool is_first = std::exchange(from, to) == period.from;
    if (to == 0 && problem.damps_boundary && !problem.drifts) {
      damp_end(steps);
    } else if (in_pairs || (is_first && period.start == Period::Start::smooth)) {
      pair_last(steps);
    } else if (is_first && period.start == Period::Start::kinked) {
      split_last(steps, {{0.5, 1}, {1, 1}});
    }
  }
}

/// A smoothed kink dips below the obstacle, which would add value if it acted before heat flow has filled the
/// dips.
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
double steps_in(const Problem& problem, const Period& period, int steps) {
  const double length = period.from - period.to;
  if (!period.has_obstacle) {
    const bool ends_march = period.to == 0 && period.start == Period::Start::kinked;
    const bool jumps = std::ranges::any_of(
        std::span(problem.timeline.dates).subspan(period.first_date, period.last_date - period.first_date),
        has_jump);
    const double least_without_jump = problem.drifts ? (period.from > 1e-3 ? 4 : 2) : 2.5;
    const double least = ends_march ? 6 : (jumps ? 4 : least_without_jump);
    const double count = std::max(std::round(steps * length / std::pow(period.from, 0.75)), least);
    if (!takes_pairs(problem, period)) return count;
    return 2 * std::ceil(period.from == 1 && period.has_wall ? count : count / 2);
  }
  const double share = period.start == Period::Start::smooth ? 0.3 * length / std::pow(period.from, 0.9)
                                                             : std::sqrt(length / std::sqrt(period.from));
  const double count = steps * std::max(share, 1.0 / 12);
  return takes_pairs(problem, period) ? 2 * std::ceil(count / 2) : std::max(std::round(count), 1.0);
}

void add_time_steps(const Problem& problem, const Period& period, const Grid& grid, int steps, int factor,
                    std::vector<TimeStep>& result) {
  const auto first = std::ssize(result);
  const double whole_steps = steps_in(problem, period, steps) * factor;
  if (period.has_obstacle || takes_pairs(problem, period)) {
    add_constrained_period(result, problem, period, whole_steps);
  } else {
    add_linear_period(result, period, whole_steps);
  }
  if (!period.has_obstacle) return;
  const double settled =
      period.from - std::min(settling_time(problem, grid, period), (period.from - period.to) / 8);
  for (TimeStep& step : std::span(result).subspan(first)) step.obstacle = step.to < settled;
}

std::vector<TimeStep> time_steps(const Problem& problem, const Grid& grid, int steps, int factor) {
  std::vector<TimeStep> result;
  for (const Period& period : problem.periods) add_time_steps(problem, period, grid, steps, factor, result);
  return result;
}

// Smoothing needs heat flow to spread a kink over about a cell before the next event.
double kink_smoothing(const Grid& grid, const Period& period) {
  const bool smooths =
      grid.kinked_axes <= most_axes_with_smoothed_kinks && grid.mesh_width() < std::sqrt(2.0) * period.spread;
  return smooths ? squared_kink_width(grid.kinked_axes) : 0;
}

}  // namespace wicker::pde
