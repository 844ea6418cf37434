#include "pde/time_grid.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace wicker::pde {
namespace {

// A stretch of free heat flow that starts, going backwards, from a kink. It takes m half steps of implicit
// Euler, which damp the kink (Rannacher), and k of Crank-Nicolson. Euler's steps are of first order, so the
// others' weight is shifted from 1/2, by O(dt), until that error cancels: (1 - a z)^k / (1 + b z)^(m + k)
// follows exp(-z) to second order when k a^2 = (m + k) b^2. Three solves between two dates then do the work
// of some ten.
void add_free_period(std::vector<TimeStep>& steps, double from, double to, double count, int factor) {
  // Each period damps the ripples of the one before it in the march, so the one that ends at time 0 needs
  // most steps.
  const bool last = to == 0;
  const double whole_steps = std::max(std::round(count), last ? 6.0 : 2.5) * factor;
  const int m = whole_steps < 4 ? 1 : (whole_steps < 6 ? 2 : 4);
  const int k = static_cast<int>(whole_steps - m / 2.0);
  const double b = 1 / (m + k + std::sqrt(1.0 * k * (m + k)));
  const double length = (1 - m * b) / k;
  const auto time = [&](int n) {
    return n < m + k ? std::lerp(from, to, n < m ? n * b : m * b + (n - m) * length) : to;
  };
  for (int n = 0; n < m + k; ++n) {
    steps.push_back({.from = time(n),
                     .to = time(n + 1),
                     .theta = n < m ? 1 : b / length,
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
    steps.push_back({from, to, theta, whole.obstacle, from != whole.from || whole.continues});
    from = to;
  }
}

// Each length cancels another band of frequencies, and the Euler steps are short enough to cost no accuracy.
// The very last is not one of those, since only Crank-Nicolson can bring the nodes of a spreading axis
// together.
void damp_end(std::vector<TimeStep>& steps) {
  split_last(steps, {{0.5, 0.5}, {0.625, 1}, {0.75, 1}, {1, 0.5}});
}

// A free boundary moves like the square root of the time that has passed, so steps graded as z^2 follow it
// evenly. The first is short, and damped.
void add_graded_period(std::vector<TimeStep>& steps, double from, double to, double count, int factor) {
  const long pieces = std::max(1L, std::lround(count)) * factor;
  const auto time = [&](long n) {
    return std::lerp(from, to, std::pow(static_cast<double>(n) / static_cast<double>(pieces), 2));
  };
  const std::size_t first = steps.size();
  for (long n = 0; n < pieces; ++n) {
    const double start = steps.size() == first ? from : steps.back().to;
    if (start - time(n + 1) < 1e-15 && n + 1 < pieces) continue;
    steps.push_back({start, time(n + 1)});
    if (start == from) split_last(steps, {{0.5, 1}, {1, 1}});
  }
}

// Where g bends, the boundary may jump, and then moves as it does from maturity.
void add_window(std::vector<TimeStep>& steps, const Schedule& schedule, int count, int factor,
                double settling) {
  const double start = *schedule.window;
  double from = 1;
  const auto add_until = [&](double to) {
    add_graded_period(steps, from, to, count * std::sqrt(from - to), factor);
    from = to;
  };
  for (auto kink = schedule.kinks.rbegin(); kink != schedule.kinks.rend(); ++kink) {
    if (*kink < from - 1e-6 && *kink > start + 1e-6) add_until(*kink);
  }
  add_until(start);
  for (TimeStep& step : steps) step.obstacle = step.to < 1 - std::min(settling, (1 - start) / 8);
}

}  // namespace

std::vector<TimeStep> time_steps(const Schedule& schedule, int steps, int factor, double settling) {
  std::vector<TimeStep> result;
  result.reserve(static_cast<std::size_t>(steps + 4) * factor);
  if (schedule.window) {
    const double start = *schedule.window;
    add_window(result, schedule, steps, factor, settling);
    if (start > 0) add_free_period(result, start, 0, steps * std::sqrt(start), factor);
    if (start == 0 && schedule.damped_end) damp_end(result);
    return result;
  }
  double from = 1;
  for (std::size_t left = schedule.dates.size() + 1; left-- > 0;) {
    const double to = left > 0 ? schedule.dates[left - 1] : 0;
    add_free_period(result, from, to, steps * (from - to), factor);
    result.back().on_date = left > 0;
    from = to;
  }
  return result;
}

}  // namespace wicker::pde
