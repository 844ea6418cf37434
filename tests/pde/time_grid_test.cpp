#include "pde/time_grid.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

namespace wicker::pde {
namespace {

/// What the steps leave of a wave that heat flow damps by exp(-z).
double amplification(const std::vector<TimeStep>& steps, double z) {
  double factor = 1;
  for (const TimeStep& step : steps) {
    factor *= (1 - (1 - step.theta) * step.length() * z) / (1 + step.theta * step.length() * z);
  }
  return factor;
}

TEST_CASE("steps tile the time, and end on every date, kink and start of a window") {
  const std::vector<Schedule> schedules{{},
                                        {.dates = {1e-9, 0.3, 0.300001, 0.999999}, .window = {}},
                                        {.dates = {}, .window = 0, .damped_end = true, .kinks = {0.2, 0.7}},
                                        {.dates = {}, .window = 0.6, .kinks = {0.7}}};
  for (const Schedule& schedule : schedules) {
    for (const int count : {1, 7, 50}) {
      const std::vector<TimeStep> steps = time_steps(schedule, count, 2, 0);
      double from = 1;
      std::vector<double> dates;
      for (const TimeStep& step : steps) {
        CHECK(step.from == from);
        CHECK(step.length() > 0);
        CHECK(step.obstacle == (step.to >= schedule.window.value_or(2)));
        if (step.on_date) dates.insert(dates.begin(), step.to);
        from = step.to;
      }
      CHECK(from == 0);
      CHECK((dates == schedule.dates));
      for (const double kink : schedule.kinks) {
        CHECK(std::ranges::any_of(steps,
                                  [&](const TimeStep& step) { return std::abs(step.to - kink) < 1e-12; }));
      }
    }
  }
}

TEST_CASE("even the fewest steps of a period are of second order, and damp every wave") {
  for (const int count : {1, 9, 40}) {
    const std::vector<TimeStep> steps = time_steps({.dates = {0.3, 0.5}, .window = {}}, count, 1, 0);
    const auto error = [&](double z) { return amplification(steps, z) - std::exp(-z); };
    CHECK(error(0.02) / error(0.01) == doctest::Approx(8).epsilon(0.02));
    for (int power = 0; power < 60; ++power) {
      const double z = std::pow(1.3, power);
      CHECK(std::abs(amplification(steps, z)) < 1 / (1 + z));
    }
  }
}

TEST_CASE("an obstacle waits for a smoothed kink to settle") {
  for (const TimeStep& step : time_steps({.dates = {}, .window = 0}, 40, 1, 0.01))
    CHECK(step.obstacle == (step.to < 0.99));
}

}  // namespace
}  // namespace wicker::pde
