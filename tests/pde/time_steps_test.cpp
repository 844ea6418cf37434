#include "pde/march/time_steps.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "pde/events/smoothing.hpp"

namespace wicker::pde {
namespace {

struct Calendar {
  std::vector<double> dates{};  ///< Before the last one, which is at 1.
  std::optional<double> window{};
  std::vector<double> bends{};
  bool damps_boundary = false;
  double finest_time = 1;
};

Problem planned(const Calendar& calendar) {
  Problem problem{.axes = {AxisShape{}},
                  .bends = calendar.bends,
                  .finest_time = calendar.finest_time,
                  .damps_boundary = calendar.damps_boundary};
  for (const double time : calendar.dates) problem.timeline.dates.push_back({.moment = {time}});
  problem.timeline.dates.push_back({.moment = {1}});
  if (calendar.window) problem.timeline.obstacle = Obstacle{.start = *calendar.window};
  problem.periods = plan_periods(problem);
  return problem;
}

std::vector<TimeStep> steps_of(const Problem& problem, int count, int factor) {
  return time_steps(problem, Grid(problem, std::array{64}), count, factor);
}

/// The dates that the steps start from, earliest first.
std::vector<double> dates_met(const Problem& problem, const std::vector<TimeStep>& steps) {
  std::vector<double> dates;
  for (const TimeStep& step : steps) {
    if (step.from != step.period->from || step.period->first_date == step.period->last_date) continue;
    CHECK(problem.timeline.dates[step.period->first_date].moment.time == step.from);
    dates.insert(dates.begin(), step.from);
  }
  return dates;
}

/// What the steps leave of a wave that heat flow damps by exp(-z).
double amplification(const std::vector<TimeStep>& steps, double z) {
  double factor = 1;
  for (const TimeStep& step : steps) {
    factor *= (1 - (1 - step.theta) * step.length() * z) / (1 + step.theta * step.length() * z);
  }
  return factor;
}

TEST_CASE("steps tile the time, and end on every date, bend and start of a window") {
  const std::vector<Calendar> calendars{{},
                                        {.dates = {1e-9, 0.3, 0.300001, 0.999999}},
                                        {.window = 0, .bends = {0.2, 0.7}, .damps_boundary = true},
                                        {.window = 0.6, .bends = {0.7}},
                                        {.dates = {0.4}, .window = 0, .finest_time = 0.001}};
  for (const Calendar& calendar : calendars) {
    Problem problem = planned(calendar);
    for (const int count : {1, 7, 50}) {
      // Four kinked axes are not smoothed, so the obstacle has nothing to wait for.
      problem.axes.resize(4);
      const std::vector<TimeStep> steps =
          time_steps(problem, Grid(problem, std::array{8, 8, 8, 8}), count, 2);
      double from = 1;
      for (const TimeStep& step : steps) {
        CHECK(step.from == from);
        CHECK(step.length() > 0);
        CHECK(step.obstacle == (step.to >= calendar.window.value_or(2)));
        from = step.to;
      }
      CHECK(from == 0);
      std::vector<double> dates = calendar.dates;
      dates.push_back(1);
      CHECK((dates_met(problem, steps) == dates));
      for (const double bend : calendar.bends) CHECK(std::ranges::count(steps, bend, &TimeStep::to) == 1);
    }
  }
}

TEST_CASE("even the fewest steps of a period are of second order, and damp every wave") {
  const Problem problem = planned({.dates = {0.3, 0.5}});
  for (const int count : {1, 9, 40}) {
    const std::vector<TimeStep> steps = steps_of(problem, count, 1);
    const auto error = [&](double z) { return amplification(steps, z) - std::exp(-z); };
    CHECK(error(0.02) / error(0.01) == doctest::Approx(8).epsilon(0.02));
    for (int power = 0; power < 60; ++power) {
      const double z = std::pow(1.3, power);
      CHECK(std::abs(amplification(steps, z)) < 1 / (1 + z));
    }
  }
}

TEST_CASE("an obstacle waits until heat flow has spread a smoothed kink over its width") {
  const Problem problem = planned({.window = 0});
  const double settling = squared_kink_width(1) * std::pow(Grid(problem, std::array{64}).mesh_width(), 2);
  const std::vector<TimeStep> steps = steps_of(problem, 40, 1);
  CHECK_FALSE(steps.front().obstacle);
  for (const TimeStep& step : steps) CHECK(step.obstacle == (step.to < 1 - settling));
}

}  // namespace
}  // namespace wicker::pde
