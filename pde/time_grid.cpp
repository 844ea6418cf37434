#include "pde/time_grid.hpp"

#include <algorithm>
#include <cmath>

namespace wicker::pde {
namespace {

/// A stretch of time that starts, going backwards, from a kink in u.
struct Period {
  double from;
  double to;
  bool obstacle;

  // The time at a share z of the steps. A free boundary moves like the square root of the time that has
  // passed, so steps graded as z^2 follow it evenly. Without one, equal steps extrapolate best.
  [[nodiscard]] double time(double z) const {
    return z < 1 ? from - (from - to) * (obstacle ? z * z : z) : to;
  }
};

/// Replaces a step by two implicit Euler half steps (Rannacher), which damp what Crank-Nicolson would not.
void add_damped(std::vector<TimeStep>& steps, TimeStep step) {
  const double middle = (step.from + step.to) / 2;
  steps.push_back({step.from, middle, 1, step.obstacle});
  steps.push_back({middle, step.to, 1, step.obstacle});
}

void add_period(std::vector<TimeStep>& steps, const Period& period, const std::vector<double>& kinks,
                double count, int factor) {
  std::vector<double> ends{0};
  for (auto kink = kinks.rbegin(); kink != kinks.rend(); ++kink) {
    const double share = (period.from - *kink) / (period.from - period.to);
    if (share > 1e-6 && share < 1 - 1e-6) ends.push_back(std::sqrt(share));
  }
  ends.push_back(1);
  double from = period.from;
  for (std::size_t piece = 1; piece < ends.size(); ++piece) {
    const double span = ends[piece] - ends[piece - 1];
    const long pieces = std::max(1L, std::lround(count * span)) * factor;
    for (long n = pieces - 1; n >= 0; --n) {
      const double to =
          period.time(ends[piece] - span * static_cast<double>(n) / static_cast<double>(pieces));
      if (from - to < 1e-15 && to != period.to) continue;
      const TimeStep step{from, to, 0.5, period.obstacle};
      if (from == period.from) {
        add_damped(steps, step);
      } else {
        steps.push_back(step);
      }
      from = to;
    }
  }
}

// Each halving cancels another band of frequencies, and the Euler steps are short enough to cost no accuracy.
void damp_end(std::vector<TimeStep>& steps) {
  for (int halving = 0; halving < 2; ++halving) {
    TimeStep rest = steps.back();
    steps.back().to = rest.from = (rest.from + rest.to) / 2;
    steps.push_back(rest);
  }
  const TimeStep last = steps.back();
  steps.pop_back();
  add_damped(steps, last);
}

}  // namespace

std::vector<TimeStep> time_steps(const Schedule& schedule, int steps, int factor) {
  std::vector<TimeStep> result;
  result.reserve(static_cast<std::size_t>(steps + 2) * factor);
  if (schedule.window) {
    const double start = *schedule.window;
    add_period(result, {1, start, true}, schedule.kinks, steps * std::sqrt(1 - start), factor);
    if (start > 0) add_period(result, {start, 0, false}, {}, steps * std::sqrt(start), factor);
    if (start == 0 && schedule.damped_end) damp_end(result);
    return result;
  }
  double from = 1;
  for (std::size_t left = schedule.dates.size() + 1; left-- > 0;) {
    const double to = left > 0 ? schedule.dates[left - 1] : 0;
    add_period(result, {from, to, false}, {}, steps * (from - to), factor);
    result.back().on_date = left > 0;
    from = to;
  }
  return result;
}

}  // namespace wicker::pde
