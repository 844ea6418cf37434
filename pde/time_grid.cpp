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
  // Later periods damp the ripples that one leaves, so that which ends at time 0 needs the most damping.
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
void add_window(std::vector<TimeStep>& steps, const Schedule& schedule, double count, int factor,
                double settling) {
  const double start = *schedule.window;
  std::vector<double> ends{0};
  for (auto kink = schedule.kinks.rbegin(); kink != schedule.kinks.rend(); ++kink) {
    const double share = (1 - *kink) / (1 - start);
    if (share > 1e-6 && share < 1 - 1e-6) ends.push_back(std::sqrt(share));
  }
  ends.push_back(1);
  double from = 1;
  for (std::size_t piece = 1; piece < ends.size(); ++piece) {
    const double span = ends[piece] - ends[piece - 1];
    const long pieces = std::max(1L, std::lround(count * span)) * factor;
    for (long n = pieces - 1; n >= 0; --n) {
      const double z = ends[piece] - span * static_cast<double>(n) / static_cast<double>(pieces);
      const double to = z < 1 ? 1 - (1 - start) * z * z : start;
      if (from - to < 1e-15 && to != start) continue;
      steps.push_back({from, to});
      if (from == 1) split_last(steps, {{0.5, 1}, {1, 1}});
      from = to;
    }
  }
  for (TimeStep& step : steps) step.obstacle = step.to < 1 - std::min(settling, (1 - start) / 8);
}

}  // namespace

std::vector<TimeStep> time_steps(const Schedule& schedule, int steps, int factor, double settling) {
  std::vector<TimeStep> result;
  result.reserve(static_cast<std::size_t>(steps + 4) * factor);
  if (schedule.window) {
    const double start = *schedule.window;
    add_window(result, schedule, steps * std::sqrt(1 - start), factor, settling);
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
